package org.otparrivals.signals;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasSize;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.protobuf.ByteString;
import crosby.binary.Osmformat;
import crosby.binary.file.BlockOutputStream;
import crosby.binary.file.FileBlock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.otparrivals.input.BadInputException;
import org.otparrivals.testing.TestNetwork;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Timetable;

class OsmSignalsTest {
  /** The street makes a detour to the north between C and D. */
  private static final Timetable STREET =
      new TestNetwork()
          .shape(0, 0, 1000, 0, 1250, 300, 1500, 0, 2000, 0)
          .trip("T", "A 08:00, B 08:02, C 08:04, D 08:06, E 08:08")
          .build();

  private static final List<String> WORDS =
      List.of("", "highway", "traffic_signals", "bus_stop", "note");

  @TempDir private Path scratch;

  private record Point(double eastMeters, double northMeters, String key, String value) {}

  private Path write(Point... points) throws IOException {
    Osmformat.DenseNodes.Builder nodes = Osmformat.DenseNodes.newBuilder();
    long latitude = 0;
    long longitude = 0;
    for (Point point : points) {
      long north = Math.round(TestNetwork.latitude(point.northMeters()) * 1e7) - latitude;
      long east = Math.round(TestNetwork.longitude(point.eastMeters()) * 1e7) - longitude;
      latitude += north;
      longitude += east;
      nodes
          .addId(1)
          .addLat(north)
          .addLon(east)
          .addKeysVals(WORDS.indexOf(point.key()))
          .addKeysVals(WORDS.indexOf(point.value()))
          .addKeysVals(0);
    }
    var block =
        Osmformat.PrimitiveBlock.newBuilder()
            .setStringtable(
                Osmformat.StringTable.newBuilder()
                    .addAllS(WORDS.stream().map(ByteString::copyFromUtf8).toList()))
            .addPrimitivegroup(Osmformat.PrimitiveGroup.newBuilder().setDense(nodes))
            .build();
    Path file = scratch.resolve("city.osm.pbf");
    try (BlockOutputStream out = new BlockOutputStream(Files.newOutputStream(file))) {
      out.write(
          FileBlock.newInstance(
              "OSMHeader", Osmformat.HeaderBlock.getDefaultInstance().toByteString(), null));
      out.write(FileBlock.newInstance("OSMData", block.toByteString(), null));
    }
    return file;
  }

  private static String refusal(Path file) {
    return assertThrows(BadInputException.class, () -> OsmSignals.read(file, STREET)).getMessage();
  }

  @Test
  void aSignalWithinTwentyMetresOfTheShapeMarksItsLink() throws IOException {
    TrafficSignals signals =
        OsmSignals.read(
            write(
                new Point(250, 18, "highway", "traffic_signals"),
                new Point(750, 23, "highway", "traffic_signals"),
                new Point(1250, 290, "highway", "traffic_signals"),
                new Point(1700, 0, "highway", "bus_stop"),
                new Point(1800, 0, "note", "traffic_signals"),
                new Point(50_000, 0, "highway", "traffic_signals")),
            STREET);
    Pattern pattern = STREET.listPatterns().getFirst();
    assertThat(
        IntStream.rangeClosed(1, 4).mapToObj(stop -> signals.isOnLink(pattern, stop)).toList(),
        contains(true, false, true, false));
    assertThat(signals.listPlaces(), hasSize(3));
  }

  @Test
  void aFileThatIsCutShortOrNoPbfIsRefusedByName() throws IOException {
    Path file = write(new Point(250, 0, "highway", "traffic_signals"));
    byte[] whole = Files.readAllBytes(file);
    assertThat(
        refusal(Files.write(file, Arrays.copyOf(whole, whole.length - 5))),
        both(containsString(file.toString())).and(containsString("cut short")));
    assertThat(
        refusal(Files.writeString(file, "<?xml version='1.0'?><osm/>")),
        containsString("another format"));
    assertThat(refusal(Files.writeString(file, "")), containsString("with nodes"));
    assertThat(refusal(scratch.resolve("none.pbf")), containsString("no such file"));
  }
}
