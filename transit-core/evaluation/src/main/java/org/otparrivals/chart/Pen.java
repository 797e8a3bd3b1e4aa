package org.otparrivals.chart;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How one series is drawn. Series differ in mark and dashes too, so colour is never needed. */
record Pen(String colour, String dashes, String mark) {
  private static final List<Pen> PENS =
      List.of(
          new Pen("#0b5cad", "none", "M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0"),
          new Pen("#c2490a", "6 3", "M-3-3h6v6h-6z"),
          new Pen("#00785a", "2 3", "M0-4.5L4 3H-4z"),
          new Pen("#a23b85", "9 3 2 3", "M0-4.5L4.5 0 0 4.5-4.5 0z"),
          new Pen("#856400", "12 4", "M0 4.5L4-3H-4z"),
          new Pen("#49525e", "4 4", "M-1-4h2v3h3v2H1v3h-2V1h-3v-2h3z"));

  static Pen of(int index) {
    return PENS.get(index % PENS.size());
  }

  /** A pen for each name, in order. */
  static Map<String, Pen> assign(Collection<String> names) {
    Map<String, Pen> pens = new LinkedHashMap<>();
    names.forEach(name -> pens.putIfAbsent(name, of(pens.size())));
    return pens;
  }
}
