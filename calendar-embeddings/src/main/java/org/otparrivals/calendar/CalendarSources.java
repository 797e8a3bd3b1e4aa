package org.otparrivals.calendar;

import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.BadInputException;

/**
 * What a calendar is made of. It holds the files' entries, not their paths, so a bundle that keeps
 * it still knows its days on another machine.
 */
public record CalendarSources(List<String> regions, List<CalendarEntry> entries) {
  public static final CalendarSources NONE = new CalendarSources(List.of(), List.of());

  /**
   * Reads what {@code --calendar} and the config take: region codes, and iCalendar or CSV files,
   * each as {@code FILE} or {@code KIND=FILE}.
   *
   * @param directory what relative paths start from
   * @param zone the agency's, for events that are given in UTC
   */
  public static CalendarSources read(List<String> sources, Path directory, ZoneId zone) {
    List<String> regions = new ArrayList<>();
    List<CalendarEntry> entries = new ArrayList<>();
    for (String source : sources) {
      Path file = directory.resolve(source);
      if (Files.exists(file) && !Files.isDirectory(file)) {
        entries.addAll(readFile(file, null, zone));
      } else if (source.matches("[\\p{L} _-]+=.+")) {
        String[] kindAndFile = source.split("=", 2);
        entries.addAll(
            readFile(directory.resolve(kindAndFile[1]), DayKinds.of(kindAndFile[0]), zone));
      } else if (source.matches(".*[./\\\\].*")) {
        throw new BadInputException(file + ": no such calendar file");
      } else {
        Region.get(source);
        regions.add(Region.normalize(source));
      }
    }
    return new CalendarSources(List.copyOf(regions), List.copyOf(entries));
  }

  /** Both together. Where two entries tie, the one of {@code later} wins. */
  public CalendarSources and(CalendarSources later) {
    return new CalendarSources(
        Stream.concat(regions.stream(), later.regions.stream()).distinct().toList(),
        Stream.concat(entries.stream(), later.entries.stream()).toList());
  }

  private static List<CalendarEntry> readFile(Path file, @Nullable String kind, ZoneId zone) {
    if (!Files.isReadable(file)) {
      throw new BadInputException(file + ": no such calendar file");
    }
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.matches(".*\\.(ics|ical|icalendar)")
        ? IcsCalendar.read(file, readText(file), kind, zone)
        : CsvCalendar.read(file, kind);
  }

  private static String readText(Path file) {
    try (BOMInputStream bytes =
        BOMInputStream.builder()
            .setPath(file)
            .setByteOrderMarks(ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
            .get()) {
      String charset = Objects.requireNonNullElse(bytes.getBOMCharsetName(), "UTF-8");
      return java.nio.charset.Charset.forName(charset)
          .newDecoder()
          .decode(java.nio.ByteBuffer.wrap(bytes.readAllBytes()))
          .toString();
    } catch (CharacterCodingException e) {
      throw new BadInputException(file + ": not UTF-8 text; save it as UTF-8", e);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read: " + e, e);
    }
  }
}
