package org.otparrivals.graph;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.tensorflow.Graph;
import org.tensorflow.Operation;
import org.tensorflow.OperationBuilder;
import org.tensorflow.Output;
import org.tensorflow.Tensor;
import org.tensorflow.proto.DataType;
import org.tensorflow.types.TInt32;

/** A graph being built: its inputs, weights and constants. The operations are on {@link Node}. */
public final class Net {
  static final String TRAINING = "_training";
  static final String STEP = "_step";
  private static final double MOVING_AVERAGE_RATE = 0.05;

  private final Graph graph;
  private final boolean frozen;
  private final long seed;
  private final Map<String, Floats> values;
  private final Map<String, Node> inputs = new LinkedHashMap<>();
  private final Map<String, Node> weights = new LinkedHashMap<>();
  private final Map<String, Node> variables = new LinkedHashMap<>();
  private final Map<String, Node> movingAverages = new LinkedHashMap<>();
  private final Map<String, Node> shared = new HashMap<>();
  private int opCount;

  /** Weights that are not {@code given} are drawn from the seed; frozen ones become constants. */
  Net(Graph graph, boolean frozen, long seed, Map<String, Floats> given) {
    this.graph = graph;
    this.frozen = frozen;
    this.seed = seed;
    values = new HashMap<>(given);
  }

  /** An input of shape [batch, sizes...]. Asking again by name gives the same node. */
  public Node input(String name, int... sizes) {
    int[] shape = IntStream.concat(IntStream.of(-1), Arrays.stream(sizes)).toArray();
    return inputs.computeIfAbsent(name, _ -> placeholder(name, shape));
  }

  /** A trained weight. Asking again by name shares it. */
  public Node weight(String name, Init init, int... shape) {
    return weights.computeIfAbsent(
        name,
        _ -> {
          Floats start = values.computeIfAbsent(name, _ -> draw(name, init, shape));
          if (!Arrays.equals(start.shape(), shape)) {
            throw new IllegalArgumentException(name + " was given with another shape");
          }
          if (frozen) {
            return constant(start);
          }
          variables.put(name, variable(shape));
          return op("Identity", variables.get(name));
        });
  }

  /** A statistic of the batch while training, and its moving average otherwise (for batch norm). */
  public Node movingAverage(String name, Init init, Node ofBatch) {
    Node average = weight(name, init, ofBatch.shape());
    if (frozen) {
      return average;
    }
    Node gap = ofBatch.minus(average);
    movingAverages.put(name, average.plus(gap.times(MOVING_AVERAGE_RATE)));
    return average.plus(gap.times(training()));
  }

  /** 1 during a training step; 0 in validation and serving. */
  public Node training() {
    return frozen ? scalar(0) : control(TRAINING);
  }

  /** Standard normal noise of the same shape, new at each training step and zero otherwise. */
  public Node noiseLike(Node like) {
    return frozen ? op("ZerosLike", like) : random("StatelessRandomNormal", like).times(training());
  }

  public Node dropout(Node x, double rate) {
    if (frozen || rate == 0) {
      return x;
    }
    Node dropped = training().times(rate);
    Node kept = op("GreaterEqual", random("StatelessRandomUniform", x), dropped).toFloat();
    return x.times(kept.over(dropped.oneMinus()));
  }

  public Node constant(Floats floats) {
    try (Tensor tensor = Tensors.of(floats)) {
      return constant(tensor);
    }
  }

  public Node scalar(double value) {
    return shared.computeIfAbsent(
        "float " + value, _ -> constant(new Floats(new float[] {(float) value})));
  }

  /** A vector of int32, for indices and shapes. */
  public Node ints(int... numbers) {
    return shared.computeIfAbsent(
        Arrays.toString(numbers),
        _ -> {
          try (Tensor tensor = TInt32.vectorOf(numbers)) {
            return constant(tensor);
          }
        });
  }

  public Node integer(int number) {
    return shared.computeIfAbsent(
        "int " + number,
        _ -> {
          try (Tensor tensor = TInt32.scalarOf(number)) {
            return constant(tensor);
          }
        });
  }

  public Node concat(int axis, List<Node> parts) {
    return parts.size() == 1
        ? parts.getFirst()
        : first(
            build(
                "ConcatV2",
                op -> op.addInputList(outputsOf(parts)).addInput(integer(axis).output())));
  }

  public Node concat(int axis, Node... parts) {
    return concat(axis, List.of(parts));
  }

  public Node stack(int axis, List<Node> parts) {
    return first(build("Pack", op -> op.addInputList(outputsOf(parts)).setAttr("axis", axis)));
  }

  public Node sum(List<Node> terms) {
    return first(build("AddN", op -> op.addInputList(outputsOf(terms))));
  }

  /** Any op without attributes. Some have wrong gradients: test with finite differences. */
  public Node op(String type, Node... operands) {
    return first(build(type, UnaryOperator.identity(), operands));
  }

  Operation build(String type, UnaryOperator<OperationBuilder> attributes, Node... operands) {
    OperationBuilder builder = graph.opBuilder(type, type + "_" + opCount++, graph.baseScope());
    for (Node operand : operands) {
      builder.addInput(operand.output());
    }
    return attributes.apply(builder).build();
  }

  Node first(Operation operation) {
    return new Node(this, operation.output(0));
  }

  /** A scalar that the trainer feeds at each step. */
  Node control(String name) {
    return shared.computeIfAbsent(name, _ -> placeholder(name));
  }

  Node variable(int... shape) {
    return first(
        build(
            "VariableV2",
            op -> op.setAttr("dtype", DataType.DT_FLOAT).setAttr("shape", Tensors.shapeOf(shape))));
  }

  Map<String, Node> inputs() {
    return inputs;
  }

  Map<String, Node> variables() {
    return variables;
  }

  Map<String, Node> weights() {
    return weights;
  }

  /** The next value of each weight that follows a statistic rather than a gradient. */
  Map<String, Node> movingAverages() {
    return movingAverages;
  }

  Floats startOf(String weight) {
    return Objects.requireNonNull(values.get(weight));
  }

  private Floats draw(String name, Init init, int[] shape) {
    if (frozen) {
      throw new IllegalArgumentException("no weight named " + name);
    }
    SplittableRandom random = new SplittableRandom(seed * 1_000_003 + name.hashCode());
    Floats drawn = Floats.zeros(shape);
    for (int i = 0; i < drawn.values().length; i++) {
      drawn.values()[i] = init.draw(random, shape);
    }
    return drawn;
  }

  private Node random(String type, Node like) {
    Node key =
        stack(0, List.of(control(STEP).toInt(), integer(Long.hashCode(seed) * 31 + opCount)));
    return op(type, op("Shape", like.detached()), key).detached();
  }

  private Node placeholder(String name, int... shape) {
    return first(
        graph
            .opBuilder("Placeholder", "in" + name, graph.baseScope())
            .setAttr("dtype", DataType.DT_FLOAT)
            .setAttr("shape", Tensors.shapeOf(shape))
            .build());
  }

  private Node constant(Tensor tensor) {
    return first(
        build("Const", op -> op.setAttr("dtype", tensor.dataType()).setAttr("value", tensor)));
  }

  private static Output<?>[] outputsOf(List<Node> nodes) {
    return nodes.stream().map(Node::output).toArray(Output<?>[]::new);
  }
}
