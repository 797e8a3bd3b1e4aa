package org.otparrivals.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.tensorflow.Graph;
import org.tensorflow.Operation;
import org.tensorflow.Output;
import org.tensorflow.Session;

/** A network with weights that Adam changes, one batch at a time. For one thread. */
public final class Learner implements AutoCloseable {
  private static final String RATE = "_rate";
  private static final double BETA1 = 0.9;
  private static final double BETA2 = 0.999;
  private static final double LONGEST_GRADIENT = 5;

  private final Graph graph = NativeLibrary.newGraph();
  private final Net net;
  private final Node loss;
  private final Map<String, Node> gradients = new LinkedHashMap<>();
  private final List<Operation> updates = new ArrayList<>();
  private final List<Operation> forgettings = new ArrayList<>();
  private final Session session;
  private int steps;

  /** Starts from the {@code given} weights, and draws the others from the seed. */
  public Learner(Network network, long seed, Map<String, Floats> given) {
    net = new Net(graph, false, seed, given);
    loss = network.loss(net, network.outputs(net));
    addGradients();
    List<Operation> starts = addUpdates(network.weightDecay());
    session = new Session(graph, Sessions.config());
    Session.Runner runner = session.runner();
    starts.forEach(runner::addTarget);
    runner.run().close();
  }

  /** The shape of one example of each input, the loss's included. */
  public Map<String, int[]> inputShapes() {
    Map<String, int[]> shapes = new LinkedHashMap<>();
    net.inputs()
        .forEach(
            (name, input) ->
                shapes.put(name, Arrays.copyOfRange(input.shape(), 1, input.shape().length)));
    return shapes;
  }

  /** Takes one step and returns the loss before it. */
  public double step(Map<String, Floats> batch, double learningRate) {
    steps++;
    Session.Runner runner = session.runner().fetch(loss.output());
    updates.forEach(runner::addTarget);
    return run(runner, batch, 1, learningRate).getFirst().values()[0];
  }

  /**
   * Zeroes the weights that have never had a gradient. An input that the history never showed (a
   * weekend, last week's trip) is then ignored when it comes, instead of meeting random weights.
   */
  public void forgetUnused() {
    Session.Runner runner = session.runner();
    forgettings.forEach(runner::addTarget);
    runner.run().close();
  }

  public double loss(Map<String, Floats> batch) {
    return run(session.runner().fetch(loss.output()), batch, 0, 0).getFirst().values()[0];
  }

  /** The gradient of {@link #loss} by each trained weight. */
  public Map<String, Floats> gradients(Map<String, Floats> batch) {
    return fetch(gradients, batch);
  }

  public Map<String, Floats> weights() {
    return fetch(net.variables(), Map.of());
  }

  /** The loss with some weights replaced for this one run. */
  public double lossWith(Map<String, Floats> batch, Map<String, Floats> replaced) {
    Map<String, Floats> feeds = feeds(batch, 0, 0);
    replaced.forEach((name, value) -> feeds.put(get(net.weights(), name).tensorName(), value));
    return Tensors.run(session.runner().fetch(loss.output()), feeds).getFirst().values()[0];
  }

  @Override
  public void close() {
    session.close();
    graph.close();
  }

  private void addGradients() {
    List<String> names =
        net.weights().keySet().stream()
            .filter(name -> !net.movingAverages().containsKey(name))
            .toList();
    Output<?>[] found =
        graph.addGradients(
            loss.output(),
            names.stream()
                .map(name -> get(net.weights(), name).output())
                .toArray(Output<?>[]::new));
    for (int i = 0; i < found.length; i++) {
      gradients.put(names.get(i), new Node(net, found[i]));
    }
  }

  /** Each update waits for the loss and, through the clipping, for all gradients: nothing races. */
  private List<Operation> addUpdates(double weightDecay) {
    Node length =
        net.sum(gradients.values().stream().map(one -> one.square().sumAll()).toList()).sqrt(1e-12);
    Node shrink = length.times(1 / LONGEST_GRADIENT).max(net.scalar(1));
    Node power1 = net.op("Pow", net.scalar(BETA1), net.control(Net.STEP));
    Node power2 = net.op("Pow", net.scalar(BETA2), net.control(Net.STEP));
    List<Operation> starts = new ArrayList<>();
    net.variables()
        .forEach(
            (name, variable) -> {
              Floats start = net.startOf(name);
              starts.add(assign(variable, start));
              Node gradient = gradients.get(name);
              if (gradient == null) {
                updates.add(
                    net.build(
                        "Assign",
                        op -> op.addControlInput(shrink.output().op()),
                        variable,
                        get(net.movingAverages(), name)));
                return;
              }
              Node mean = net.variable(start.shape());
              Node variance = net.variable(start.shape());
              forgettings.add(
                  net.op("Assign", variable, variable.times(variance.above(net.scalar(0))))
                      .output()
                      .op());
              starts.add(assign(mean, Floats.zeros(start.shape())));
              starts.add(assign(variance, Floats.zeros(start.shape())));
              Operation adam =
                  net.build(
                      "ApplyAdam",
                      op -> op.addControlInput(loss.output().op()),
                      variable,
                      mean,
                      variance,
                      power1,
                      power2,
                      net.control(RATE),
                      net.scalar(BETA1),
                      net.scalar(BETA2),
                      net.scalar(1e-8),
                      gradient.over(shrink));
              updates.add(
                  weightDecay == 0 || start.shape().length < 2
                      ? adam
                      : decay(variable, adam, weightDecay));
            });
    return starts;
  }

  private Operation decay(Node variable, Operation after, double weightDecay) {
    Node kept = net.control(RATE).times(weightDecay).oneMinus();
    return net.build("Assign", op -> op, variable, net.first(after).times(kept));
  }

  private Operation assign(Node variable, Floats value) {
    return net.op("Assign", variable, net.constant(value)).output().op();
  }

  private Map<String, Floats> fetch(Map<String, Node> nodes, Map<String, Floats> batch) {
    Session.Runner runner = session.runner();
    nodes.values().forEach(node -> runner.fetch(node.output()));
    Iterator<Floats> values = run(runner, batch, 0, 0).iterator();
    Map<String, Floats> named = new LinkedHashMap<>();
    nodes.keySet().forEach(name -> named.put(name, values.next()));
    return named;
  }

  private List<Floats> run(
      Session.Runner runner, Map<String, Floats> batch, int training, double rate) {
    return Tensors.run(runner, feeds(batch, training, rate));
  }

  private Map<String, Floats> feeds(Map<String, Floats> batch, int training, double rate) {
    Map<String, Floats> feeds = new LinkedHashMap<>();
    batch.forEach((name, value) -> feeds.put(get(net.inputs(), name).tensorName(), value));
    Map.of(Net.TRAINING, (float) training, Net.STEP, (float) steps, RATE, (float) rate)
        .forEach(
            (name, value) ->
                feeds.put(net.control(name).tensorName(), new Floats(new float[] {value})));
    return feeds;
  }

  private static Node get(Map<String, Node> nodes, String name) {
    return Objects.requireNonNull(nodes.get(name), name);
  }
}
