package org.otparrivals.chart;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How one series is drawn. Series differ in mark and dashes too, so colour is never needed. */
record SeriesStyle(String colour, String dashes, String mark) {
  private static final List<SeriesStyle> STYLES =
      List.of(
          new SeriesStyle("#0b5cad", "none", "M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0"),
          new SeriesStyle("#c2490a", "6 3", "M-3-3h6v6h-6z"),
          new SeriesStyle("#00785a", "2 3", "M0-4.5L4 3H-4z"),
          new SeriesStyle("#a23b85", "9 3 2 3", "M0-4.5L4.5 0 0 4.5-4.5 0z"),
          new SeriesStyle("#856400", "12 4", "M0 4.5L4-3H-4z"),
          new SeriesStyle("#49525e", "4 4", "M-1-4h2v3h3v2H1v3h-2V1h-3v-2h3z"));

  static SeriesStyle of(int index) {
    return STYLES.get(index % STYLES.size());
  }

  /** A style for each name, in order. */
  static Map<String, SeriesStyle> assign(Collection<String> names) {
    Map<String, SeriesStyle> styles = new LinkedHashMap<>();
    names.forEach(name -> styles.putIfAbsent(name, of(styles.size())));
    return styles;
  }
}
