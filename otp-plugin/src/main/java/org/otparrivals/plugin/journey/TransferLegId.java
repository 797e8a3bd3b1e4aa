package org.otparrivals.plugin.journey;

import com.google.common.base.Splitter;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Optional;

/**
 * A leg's id that also names the transfer onto the leg, so that a client which refreshes one leg at
 * a time keeps its warning. Our part follows OTP's bytes, where OTP's decoder does not look.
 */
record TransferLegId(String legId, String feederId, double walkSpeed, boolean wheelchair) {
  private static final String MARK = "\0after ";

  /** Empty for an id of OTP's own, and for anything malformed. */
  static Optional<TransferLegId> parse(String id) {
    try {
      String bytes = new String(Base64.getUrlDecoder().decode(id), StandardCharsets.ISO_8859_1);
      int mark = bytes.lastIndexOf(MARK);
      List<String> words =
          mark < 0
              ? List.of()
              : Splitter.on(' ').splitToList(bytes.substring(mark + MARK.length()));
      return words.size() != 3
          ? Optional.empty()
          : Optional.of(
              new TransferLegId(
                  encode(bytes.substring(0, mark)),
                  words.get(0),
                  Double.parseDouble(words.get(1)),
                  Boolean.parseBoolean(words.get(2))));
    } catch (IllegalArgumentException _) {
      return Optional.empty();
    }
  }

  String encode() {
    String bytes = new String(Base64.getUrlDecoder().decode(legId), StandardCharsets.ISO_8859_1);
    return encode(bytes + MARK + feederId + " " + walkSpeed + " " + wheelchair);
  }

  private static String encode(String bytes) {
    return Base64.getUrlEncoder().encodeToString(bytes.getBytes(StandardCharsets.ISO_8859_1));
  }
}
