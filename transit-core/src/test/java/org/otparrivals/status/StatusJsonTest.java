package org.otparrivals.status;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatusJsonTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/srv/otp/data/f/history.db: the disk is full | history.db: the disk is full",
        "failed; see /home/ann/my city/models/training.log | failed; see training.log",
        "/a/b.zip and /c/d.zip, stops.txt | b.zip and d.zip, stops.txt",
        "java.io.IOException: C:\\Users\\ann\\gtfs.zip | java.io.IOException: gtfs.zip",
        "opening 'file:///srv/x/vp.pb' | opening 'vp.pb'",
        "https://example.org/a/b: trip 1/2 at 5 km/h | https://example.org/a/b: trip 1/2 at 5 km/h"
      })
  void fileIsNamedWithoutItsFolder(String message, String shown) {
    var problem = new Problem(ProblemKind.HISTORY, "history", message, Instant.EPOCH, 1);
    assertThat(StatusJson.of(problem).get("message").asText(), is(shown));
  }
}
