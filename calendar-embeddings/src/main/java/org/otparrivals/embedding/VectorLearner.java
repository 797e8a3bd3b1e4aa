package org.otparrivals.embedding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.otparrivals.day.DayType;
import org.otparrivals.hours.LinkHours;
import org.otparrivals.hours.LinkSeries;
import org.otparrivals.hours.Medians;

/**
 * The thesis's embeddings model (3.2): two linear layers, from a day's type through its vector to
 * every representative link's hours on that day. With squared error that is reduced-rank
 * regression, so the best weights are computed exactly and not by gradient descent. The ridge on
 * the first layer is what shrinks a part by how seldom it was seen.
 */
public final class VectorLearner {
  /** A cell further than this many of its link's deviations from the usual counts as that far. */
  private static final double OUTLIER_DEVIATIONS = 3;

  private static final double LEAST_OUTLIER_EXCESS = 0.15;

  /** Where all normal days are alike, their small differences must not set the unit of length. */
  private static final double LEAST_UNIT = 0.03;

  private final List<DayType> days;
  private final List<String> terms;

  /** Days by terms. */
  private final DMatrixRMaj design;

  private VectorLearner(List<DayType> days) {
    this.days = days;
    List<Map<String, Double>> parts = days.stream().map(DayTerms::of).toList();
    terms = parts.stream().flatMap(day -> day.keySet().stream()).distinct().sorted().toList();
    design = new DMatrixRMaj(days.size(), terms.size());
    for (int day = 0; day < days.size(); day++) {
      for (Map.Entry<String, Double> part : parts.get(day).entrySet()) {
        design.set(day, Collections.binarySearch(terms, part.getKey()), part.getValue());
      }
    }
  }

  /** {@code days} are the types of the rows of the links' matrices. */
  public static DayVectors learn(List<LinkSeries> links, List<DayType> days, int dimensions) {
    return new VectorLearner(days).solve(links, dimensions);
  }

  private DayVectors solve(List<LinkSeries> links, int dimensions) {
    DMatrixRMaj whitening = whitening();
    DMatrixRMaj projection = CommonOps_DDRM.multTransB(whitening, design, null);
    DMatrixRMaj gram = new DMatrixRMaj(terms.size(), terms.size());
    for (LinkSeries link : links) {
      DMatrixRMaj explained = CommonOps_DDRM.mult(projection, new DMatrixRMaj(targets(link)), null);
      CommonOps_DDRM.multAddTransB(explained, explained, gram);
    }
    double coverage = links.stream().mapToDouble(link -> link.matrix().coverage()).sum();
    CommonOps_DDRM.divide(gram, coverage * LinkHours.HOURS);
    DMatrixRMaj vectors =
        CommonOps_DDRM.multTransA(whitening, PrincipalAxes.coordinates(gram, dimensions), null);
    double unit = normalLength(CommonOps_DDRM.mult(design, vectors, null));
    CommonOps_DDRM.divide(vectors, Math.max(LEAST_UNIT, unit));
    Map<String, double[]> byTerm = new TreeMap<>();
    for (int term = 0; term < terms.size(); term++) {
      byTerm.put(terms.get(term), CommonOps_DDRM.extractRow(vectors, term, null).getData());
    }
    return new DayVectors(dimensions, byTerm, listSeen());
  }

  /** The inverse of L, where L Lᵀ = Xᵀ X + ridge. */
  private DMatrixRMaj whitening() {
    double[] ridge = terms.stream().mapToDouble(DayTerms.Level::priorDays).toArray();
    DMatrixRMaj normal = CommonOps_DDRM.diag(ridge);
    CommonOps_DDRM.multAddTransA(design, design, normal);
    var cholesky = new CholeskyDecompositionInner_DDRM(true);
    cholesky.decompose(normal);
    DMatrixRMaj lower = cholesky.getT(null);
    CommonOps_DDRM.invert(lower);
    return lower;
  }

  /** Days by hours: the excess less the hour's mean, complete, and fainter for thin hours. */
  private double[][] targets(LinkSeries link) {
    double[][] centred = new double[days.size()][LinkHours.HOURS];
    double[] coverage = new double[LinkHours.HOURS];
    for (int hour = 0; hour < LinkHours.HOURS; hour++) {
      double sum = 0;
      int seen = 0;
      for (int day = 0; day < days.size(); day++) {
        if (link.matrix().vehicles(day, hour) > 0) {
          sum += link.excess(day, hour);
          seen++;
        }
      }
      coverage[hour] = seen / (double) days.size();
      for (int day = 0; day < days.size(); day++) {
        centred[day][hour] = link.excess(day, hour) - sum / seen;
      }
    }
    double deviation =
        Medians.TO_DEVIATION
            * Medians.of(Arrays.stream(centred).flatMapToDouble(Arrays::stream).map(Math::abs));
    double reach = Math.max(LEAST_OUTLIER_EXCESS, OUTLIER_DEVIATIONS * deviation);
    double[][] filled = Imputation.fill(centred);
    for (double[] day : filled) {
      Arrays.setAll(day, hour -> coverage[hour] * Math.clamp(day[hour], -reach, reach));
    }
    return filled;
  }

  private double normalLength(DMatrixRMaj dayVectors) {
    return Math.sqrt(
        IntStream.range(0, days.size())
            .filter(day -> !days.get(day).isRare())
            .mapToDouble(
                day ->
                    Math.pow(
                        NormOps_DDRM.normF(CommonOps_DDRM.extractRow(dayVectors, day, null)), 2))
            .average()
            .orElse(0));
  }

  private List<DayVectors.Seen> listSeen() {
    Map<DayType, Integer> counts = new LinkedHashMap<>();
    days.forEach(day -> counts.merge(day, 1, Integer::sum));
    List<DayVectors.Seen> seen = new ArrayList<>();
    counts.forEach(
        (day, count) ->
            seen.add(new DayVectors.Seen(day.dayOfWeek(), day.kind(), day.label(), count)));
    return seen;
  }
}
