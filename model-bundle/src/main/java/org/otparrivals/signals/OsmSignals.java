package org.otparrivals.signals;

import crosby.binary.BinaryParser;
import crosby.binary.Fileformat;
import crosby.binary.Osmformat;
import crosby.binary.file.BlockInputStream;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.otparrivals.input.BadInputException;
import org.otparrivals.timetable.Pattern;
import org.otparrivals.timetable.Timetable;

/** Reads the traffic signals of a timetable's area from an OpenStreetMap PBF file. */
public final class OsmSignals {
  /** About 200 m, well past the 20 m within which a signal counts. */
  private static final double MARGIN_DEGREES = 0.002;

  private static final int LARGEST_BLOCK_HEADER_BYTES = 64 * 1024;

  private OsmSignals() {}

  public static TrafficSignals read(Path file, Timetable timetable) {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file + ": no such file");
    }
    Parser parser = new Parser(areaOf(timetable));
    try (InputStream bytes = new BufferedInputStream(Files.newInputStream(file))) {
      checkWhole(file);
      new BlockInputStream(bytes, parser).process();
    } catch (IOException | RuntimeException | Error e) { // The parser throws Error on bad blocks.
      throw new BadInputException(
          file + ": not a readable OpenStreetMap PBF file: " + e.getMessage(), e);
    }
    if (!parser.sawNodes) {
      throw new BadInputException(file + ": not an OpenStreetMap PBF file with nodes in it");
    }
    return new TrafficSignals(parser.signals);
  }

  /** The parser takes a download that broke off for the end of the data. */
  private static void checkWhole(Path file) throws IOException {
    try (RandomAccessFile blocks = new RandomAccessFile(file.toFile(), "r")) {
      while (blocks.getFilePointer() < blocks.length()) {
        int size = blocks.readInt();
        if (size <= 0 || size > LARGEST_BLOCK_HEADER_BYTES) {
          throw new IOException("it is in another format (osmium cat converts XML)");
        }
        byte[] header = new byte[size];
        blocks.readFully(header);
        blocks.seek(
            blocks.getFilePointer()
                + Math.max(0, Fileformat.BlobHeader.parseFrom(header).getDatasize()));
      }
      if (blocks.getFilePointer() > blocks.length()) {
        throw new EOFException();
      }
    } catch (EOFException e) {
      throw new IOException("it is cut short", e);
    }
  }

  private static Envelope areaOf(Timetable timetable) {
    Envelope area = new Envelope();
    for (Pattern pattern : timetable.listPatterns()) {
      for (int point = 0; point < pattern.shape().pointCount(); point++) {
        area.expandToInclude(pattern.shape().longitude(point), pattern.shape().latitude(point));
      }
    }
    area.expandBy(MARGIN_DEGREES);
    return area;
  }

  private static final class Parser extends BinaryParser {
    private final Envelope area;
    private final List<TrafficSignals.Place> signals = new ArrayList<>();
    private boolean sawNodes;

    Parser(Envelope area) {
      this.area = area;
    }

    @Override
    protected void parseDense(Osmformat.DenseNodes nodes) {
      long latitude = 0;
      long longitude = 0;
      int tag = 0;
      for (int node = 0; node < nodes.getIdCount(); node++) {
        latitude += nodes.getLat(node);
        longitude += nodes.getLon(node);
        boolean signal = false;
        // Each node's keys and values end with a 0; the list is empty if no node has any.
        while (tag < nodes.getKeysValsCount() && nodes.getKeysVals(tag) != 0) {
          signal |= isSignal(nodes.getKeysVals(tag), nodes.getKeysVals(tag + 1));
          tag += 2;
        }
        tag++;
        see(signal, latitude, longitude);
      }
    }

    @Override
    protected void parseNodes(List<Osmformat.Node> nodes) {
      for (Osmformat.Node node : nodes) {
        see(
            IntStream.range(0, node.getKeysCount())
                .anyMatch(tag -> isSignal(node.getKeys(tag), node.getVals(tag))),
            node.getLat(),
            node.getLon());
      }
    }

    @Override
    protected void parseWays(List<Osmformat.Way> ways) {}

    @Override
    protected void parseRelations(List<Osmformat.Relation> relations) {}

    @Override
    protected void parse(Osmformat.HeaderBlock header) {}

    @Override
    public void complete() {}

    private boolean isSignal(int key, int value) {
      return getStringById(value).equals("traffic_signals")
          && Set.of("highway", "crossing").contains(getStringById(key));
    }

    private void see(boolean signal, long latitude, long longitude) {
      sawNodes = true;
      if (signal && area.contains(parseLon(longitude), parseLat(latitude))) {
        signals.add(new TrafficSignals.Place(parseLat(latitude), parseLon(longitude)));
      }
    }
  }
}
