package org.otparrivals.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;

import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Programs compiled against a released jar must still link. {@link ApiListing} writes the list. */
class ReleasedApiTest {
  @Test
  void everyReleasedTypeAndMemberIsStillThere() throws IOException {
    Map<String, List<String>> released = readReleased();
    assertThat(released.size(), greaterThan(0));
    List<String> breaks = new ArrayList<>();
    released.forEach((name, facts) -> breaks.addAll(findBreaks(name, facts)));
    assertThat(breaks, empty());
  }

  private static List<String> findBreaks(String name, List<String> releasedFacts) {
    Class<?> type;
    try {
      type = ApiListing.load(name);
    } catch (ClassNotFoundException e) {
      return List.of(name + " is gone");
    }
    Set<String> facts = ApiListing.describe(type);
    List<String> breaks = new ArrayList<>();
    for (String fact : releasedFacts) {
      if (!fact.startsWith(ApiListing.DUTY) && !facts.contains(fact)) {
        breaks.add(name + " lost: " + fact);
      }
    }
    for (String fact : facts) {
      if (fact.startsWith(ApiListing.DUTY) && !releasedFacts.contains(fact)) {
        breaks.add(name + " has a new duty for subclasses: " + fact);
      }
    }
    return breaks;
  }

  private static Map<String, List<String>> readReleased() throws IOException {
    Map<String, List<String>> released = new LinkedHashMap<>();
    List<String> facts = new ArrayList<>();
    for (String line :
        Resources.readLines(Resources.getResource("released-api.txt"), StandardCharsets.UTF_8)) {
      if (line.startsWith(" ")) {
        facts.add(line.strip());
      } else {
        facts = new ArrayList<>();
        released.put(line, facts);
      }
    }
    return released;
  }
}
