package org.otparrivals.chart;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class ChartsTest {
  private static final String MARKUP = "<script>\"&'%s";

  @Test
  void namesThatLookLikeMarkupStayText() throws Exception {
    for (String svg :
        List.of(
            new LineChart("error", "stop", List.of(MARKUP)).line(MARKUP, new double[] {1}).toSvg(),
            BarChart.toSvg(MARKUP, List.of(new BarChart.Bar(MARKUP, 1, true))),
            LabelMap.toSvg("days", List.of(new LabelMap.Point(MARKUP, MARKUP, 0, 0))))) {
      assertThat(list(svg, "script"), is(empty()));
      assertThat(list(svg, "text").stream().map(Element::getTextContent).toList(), hasItem(MARKUP));
    }
  }

  @Test
  void missingValuesLeaveGapsAndNoBrokenCoordinates() throws Exception {
    String svg =
        new LineChart("error", "hour", List.of("a", "b", "c"))
            .line("some", new double[] {1, Double.NaN, 3})
            .line("none", new double[] {Double.NaN, Double.NaN, Double.NaN})
            .toSvg();

    assertThat(svg, not(containsString("NaN")));
    assertThat(
        list(svg, "title").stream().map(Element::getTextContent).toList(),
        contains("some, a: 1", "some, c: 3", "some", "none"));
  }

  @Test
  void axisEndsOnRoundNumbersThatHoldTheValues() {
    assertThat(
        Axis.around(DoubleStream.of(-7, 42)).ticks(),
        is(new double[] {-10, 0, 10, 20, 30, 40, 50}));
    assertThat(Axis.around(DoubleStream.of(5, 5)).share(5), is(0.0));
  }

  @Test
  void pointsOnOneSpotAllGetLabelsInDifferentPlaces() throws Exception {
    List<LabelMap.Point> points =
        IntStream.range(0, 12)
            .mapToObj(i -> new LabelMap.Point("day " + i, "normal", 1, 1))
            .toList();

    long places =
        list(LabelMap.toSvg("days", points), "text").stream()
            .filter(text -> text.getTextContent().startsWith("day "))
            .map(text -> text.getAttribute("x") + " " + text.getAttribute("y"))
            .distinct()
            .count();
    assertThat(places, is(12L));
  }

  private static List<Element> list(String svg, String tag) throws Exception {
    NodeList nodes =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg.getBytes(StandardCharsets.UTF_8)))
            .getElementsByTagName(tag);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }
}
