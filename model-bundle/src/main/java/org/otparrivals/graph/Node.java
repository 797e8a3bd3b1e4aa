package org.otparrivals.graph;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tensorflow.Operation;
import org.tensorflow.Output;
import org.tensorflow.proto.DataType;

/**
 * A tensor in a graph, with the operations whose gradients TensorFlow Java gets right. Axes count
 * from 0; a size of -1 is known only when the graph runs.
 */
public final class Node {
  private final Net net;
  private final Output<?> output;

  Node(Net net, Output<?> output) {
    this.net = net;
    this.output = output;
  }

  public Net net() {
    return net;
  }

  public int[] shape() {
    return Tensors.sizesOf(output.shape());
  }

  public int size(int axis) {
    return shape()[axis];
  }

  public int lastAxis() {
    return shape().length - 1;
  }

  /** The size of the last axis. */
  public int width() {
    return size(lastAxis());
  }

  /** The size of the first axis when the graph runs, as an int32 scalar. */
  public Node rowCount() {
    return net.op("Shape", detached()).slice(0, 0, 1).reshape();
  }

  public Node plus(Node other) {
    return net.op("AddV2", this, other);
  }

  public Node plus(double number) {
    return plus(net.scalar(number));
  }

  /** Adds a node of the same shape, with a cheaper gradient than {@link #plus}. */
  public Node plusAlike(Node other) {
    return net.sum(List.of(this, other));
  }

  public Node minus(Node other) {
    return net.op("Sub", this, other);
  }

  public Node oneMinus() {
    return net.scalar(1).minus(this);
  }

  public Node times(Node other) {
    return net.op("Mul", this, other);
  }

  public Node times(double number) {
    return times(net.scalar(number));
  }

  public Node over(Node other) {
    return net.op("RealDiv", this, other);
  }

  public Node max(Node other) {
    return net.op("Maximum", this, other);
  }

  public Node square() {
    return net.op("Square", this);
  }

  /** The root of this plus {@code epsilon}, without which the gradient at 0 is NaN. */
  public Node sqrt(double epsilon) {
    return net.op("Sqrt", plus(epsilon));
  }

  public Node abs() {
    return net.op("Abs", this);
  }

  public Node exp() {
    return net.op("Exp", this);
  }

  public Node log() {
    return net.op("Log", this);
  }

  public Node softplus() {
    return net.op("Softplus", this);
  }

  public Node tanh() {
    return net.op("Tanh", this);
  }

  public Node sigmoid() {
    return net.op("Sigmoid", this);
  }

  public Node relu() {
    return net.op("Relu", this);
  }

  /** Over the last axis. */
  public Node softmax() {
    return net.op("Softmax", this);
  }

  /** The same values, through which no gradient flows. */
  public Node detached() {
    return net.op("StopGradient", this);
  }

  /** 1 where this is the greater, else 0. */
  public Node above(Node other) {
    return net.op("Greater", detached(), other.detached()).toFloat().detached();
  }

  public Node toFloat() {
    return cast(DataType.DT_FLOAT);
  }

  public Node toInt() {
    return cast(DataType.DT_INT32);
  }

  /** [..., n] times a matrix [n, m]. */
  public Node matmul(Node matrix) {
    int[] shape = shape();
    if (shape.length == 2) {
      return net.op("MatMul", this, matrix);
    }
    shape[shape.length - 1] = matrix.width();
    return net.op("MatMul", reshape(-1, width()), matrix).reshape(shape);
  }

  /** Multiplies the last two axes of each, the other's transposed if asked. */
  public Node batchMatmul(Node other, boolean transposed) {
    return net.first(
        net.build("BatchMatMulV2", op -> op.setAttr("adj_y", transposed), this, other));
  }

  /** Adds a vector along the last axis; quicker than {@link #plus}. */
  public Node plusBias(Node bias) {
    return net.op("BiasAdd", this, bias);
  }

  /** [batch, height, width, in] with a kernel [height, width, in, out], padded to the same size. */
  public Node conv2d(Node kernel) {
    return net.first(
        net.build(
            "Conv2D",
            op -> op.setAttr("strides", new long[] {1, 1, 1, 1}).setAttr("padding", "SAME"),
            this,
            kernel));
  }

  /** Sums over some axes, which are kept with size 1. */
  public Node sum(int... axes) {
    return reduce("Sum", axes);
  }

  /** Averages over some axes, which are kept with size 1. */
  public Node mean(int... axes) {
    return reduce("Mean", axes);
  }

  public Node sumAll() {
    return reshape(-1).sum(0).reshape();
  }

  public Node meanAll() {
    return reshape(-1).mean(0).reshape();
  }

  public Node cumsum(int axis) {
    return net.op("Cumsum", this, net.integer(axis));
  }

  /** Sums from the end of an axis back to each index. */
  public Node cumsumFromEnd(int axis) {
    return net.first(
        net.build("Cumsum", op -> op.setAttr("reverse", true), this, net.integer(axis)));
  }

  public Node reshape(int... shape) {
    return net.op("Reshape", this, net.ints(shape));
  }

  public Node transpose(int... axes) {
    return net.op("Transpose", this, net.ints(axes));
  }

  public Node reverse(int axis) {
    return net.op("ReverseV2", this, net.ints(axis));
  }

  public Node tile(int... multiples) {
    return net.op("Tile", this, net.ints(multiples));
  }

  public Node slice(int axis, int from, int count) {
    int[] starts = new int[shape().length];
    int[] counts = new int[starts.length];
    Arrays.fill(counts, -1);
    starts[axis] = from;
    counts[axis] = count;
    return net.op("Slice", this, net.ints(starts), net.ints(counts));
  }

  /** The first rows of a matrix; {@code count} is an int32 scalar. */
  public Node firstRows(Node count) {
    return net.op(
        "Slice", this, net.ints(0, 0), net.stack(0, List.of(count, net.integer(width()))));
  }

  /** Pads one axis with zeros. */
  public Node pad(int axis, int before, int after) {
    int[] paddings = new int[2 * shape().length];
    paddings[2 * axis] = before;
    paddings[2 * axis + 1] = after;
    return net.op("Pad", this, net.ints(paddings).reshape(-1, 2));
  }

  /** Cuts an axis into equal parts. */
  public List<Node> split(int axis, int parts) {
    if (parts == 1) {
      return List.of(this); // Splitting into one part has no gradient.
    }

    return all(net.build("Split", op -> op.setAttr("num_split", parts), net.integer(axis), this));
  }

  /** Cuts the first axis into parts whose int32 sizes are known only when the graph runs. */
  public List<Node> splitRows(Node sizes) {
    if (sizes.size(0) == 1) {
      return List.of(this);
    }

    return all(
        net.build(
            "SplitV", op -> op.setAttr("num_split", sizes.size(0)), this, sizes, net.integer(0)));
  }

  /** One node for each index of an axis, without that axis. */
  public List<Node> unstack(int axis) {
    return all(
        net.build("Unpack", op -> op.setAttr("axis", axis).setAttr("num", size(axis)), this));
  }

  /** The rows at some int32 indices. */
  public Node gather(Node rows) {
    return net.op("GatherV2", this, rows, net.integer(0));
  }

  /** Adds each row into row {@code rows[i]} of {@code count} rows of zeros. */
  public Node scatter(Node rows, Node count) {
    return net.op("UnsortedSegmentSum", this, rows, count);
  }

  /** The int32 coordinates [found, rank] of the values that are not 0, in row-major order. */
  public Node whereNonZero() {
    return net.op("Where", detached()).toInt().detached();
  }

  /** The int32 indices of the largest values of the last axis, the largest and earliest first. */
  public Node topIndices(Node count) {
    return new Node(net, net.build("TopKV2", op -> op, detached(), count).output(1)).detached();
  }

  /** Turns int32 indices into a new last axis. */
  public Node oneHot(int depth) {
    return net.op("OneHot", this, net.integer(depth), net.scalar(1), net.scalar(0)).detached();
  }

  Output<?> output() {
    return output;
  }

  String tensorName() {
    return output.op().name() + ":" + output.index();
  }

  private Node reduce(String type, int... axes) {
    return net.first(net.build(type, op -> op.setAttr("keep_dims", true), this, net.ints(axes)));
  }

  private Node cast(DataType type) {
    return net.first(net.build("Cast", op -> op.setAttr("DstT", type), this));
  }

  private List<Node> all(Operation operation) {
    return IntStream.range(0, operation.numOutputs())
        .mapToObj(i -> new Node(net, operation.output(i)))
        .toList();
  }
}
