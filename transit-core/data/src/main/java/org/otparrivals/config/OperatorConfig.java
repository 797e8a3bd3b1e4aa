package org.otparrivals.config;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/** The operator's page and its routes. */
public record OperatorConfig(
    @Key(value = "Whether the page, the status and their routes answer.", fallback = "true")
        boolean enabled,
    @Key("If set, those routes need the header `Authorization: Bearer` with this token.")
        @Nullable String token,
    @Key("A tile URL with `{z}`, `{x}` and `{y}` for the page's base map. Without it, none.")
        @Nullable String mapTiles,
    @Key("The credit that the tiles' provider asks for, as plain text.")
        @Nullable String mapAttribution) {

  /** Whether a request with this {@code Authorization} header may read the operator's routes. */
  public boolean admits(@Nullable String authorization) {
    if (token == null) {
      return true;
    }
    String offered = authorization == null ? "" : authorization.replaceFirst("(?i)^Bearer +", "");
    return MessageDigest.isEqual(
        offered.getBytes(StandardCharsets.UTF_8), token.getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public String toString() {
    return "operator routes " + (enabled ? "on" : "off");
  }
}
