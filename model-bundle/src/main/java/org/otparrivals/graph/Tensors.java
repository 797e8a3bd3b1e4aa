package org.otparrivals.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tensorflow.Result;
import org.tensorflow.Session;
import org.tensorflow.Tensor;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.ndarray.buffer.DataBuffers;
import org.tensorflow.types.TFloat32;

/** Copies floats into and out of TensorFlow, and frees the native memory that this takes. */
final class Tensors {
  private Tensors() {}

  static Shape shapeOf(int... sizes) {
    return Shape.of(Arrays.stream(sizes).asLongStream().toArray());
  }

  static int[] sizesOf(Shape shape) {
    return Arrays.stream(shape.asArray()).mapToInt(Math::toIntExact).toArray();
  }

  static Tensor of(Floats floats) {
    return TFloat32.tensorOf(shapeOf(floats.shape()), DataBuffers.of(floats.values(), true, false));
  }

  /** Feeds by the name of a tensor, and returns what the runner was told to fetch. */
  static List<Floats> run(Session.Runner runner, Map<String, Floats> feeds) {
    List<Tensor> fed = new ArrayList<>();
    try {
      feeds.forEach(
          (name, floats) -> {
            fed.add(of(floats));
            runner.feed(name, fed.getLast());
          });
      try (Result result = runner.run()) {
        return IntStream.range(0, result.size()).mapToObj(i -> read(result.get(i))).toList();
      }
    } finally {
      fed.forEach(Tensor::close);
    }
  }

  private static Floats read(Tensor tensor) {
    Floats floats = Floats.zeros(sizesOf(tensor.shape()));
    if (floats.values().length > 0) {
      tensor.asRawTensor().data().asFloats().read(floats.values());
    }
    return floats;
  }
}
