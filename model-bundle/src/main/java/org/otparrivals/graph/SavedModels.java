package org.otparrivals.graph;

import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import org.tensorflow.Graph;
import org.tensorflow.SavedModelBundle;
import org.tensorflow.Session;
import org.tensorflow.proto.DataType;
import org.tensorflow.proto.MetaGraphDef;
import org.tensorflow.proto.SavedModel;
import org.tensorflow.proto.SignatureDef;
import org.tensorflow.proto.TensorInfo;
import org.tensorflow.proto.TensorShapeProto;

/** Writes and opens SavedModels whose weights are constants, as TensorFlow Serving expects them. */
public final class SavedModels {
  public static final String FILE = "saved_model.pb";
  private static final String TAG = "serve";
  private static final String SIGNATURE = "serving_default";

  private SavedModels() {}

  public static void write(Network network, Map<String, Floats> weights, Path directory) {
    SavedModel model =
        SavedModel.newBuilder()
            .setSavedModelSchemaVersion(1)
            .addMetaGraphs(describe(network, weights))
            .build();
    try {
      Files.createDirectories(directory);
      try (OutputStream file = Files.newOutputStream(directory.resolve(FILE))) {
        CodedOutputStream out = CodedOutputStream.newInstance(file);
        out.useDeterministicSerialization();
        model.writeTo(out);
        out.flush();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs a SavedModel in this process. */
  public static Inference open(Path directory) {
    SavedModelBundle model =
        NativeLibrary.loader(directory).withTags(TAG).withConfigProto(Sessions.config()).load();
    return new LocalInference(
        model.session(), model.metaGraphDef().getSignatureDefOrThrow(SIGNATURE), model::close);
  }

  /** The names of a SavedModel's outputs. */
  public static Set<String> readOutputNames(Path directory) {
    try (InputStream file = Files.newInputStream(directory.resolve(FILE))) {
      return Set.copyOf(
          SavedModel.parseFrom(file)
              .getMetaGraphs(0)
              .getSignatureDefOrThrow(SIGNATURE)
              .getOutputsMap()
              .keySet());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs a network as its SavedModel would, without a file. */
  public static Inference freeze(Network network, Map<String, Floats> weights) {
    Graph graph = NativeLibrary.newGraph();
    SignatureDef signature = build(network, weights, graph);
    Session session = new Session(graph, Sessions.config());
    return new LocalInference(
        session,
        signature,
        () -> {
          session.close();
          graph.close();
        });
  }

  private static MetaGraphDef describe(Network network, Map<String, Floats> weights) {
    try (Graph graph = NativeLibrary.newGraph()) {
      return MetaGraphDef.newBuilder()
          .setMetaInfoDef(MetaGraphDef.MetaInfoDef.newBuilder().addTags(TAG))
          .putSignatureDef(SIGNATURE, build(network, weights, graph))
          .setGraphDef(graph.toGraphDef())
          .build();
    }
  }

  private static SignatureDef build(Network network, Map<String, Floats> weights, Graph graph) {
    Net net = new Net(graph, true, 0, weights);
    SignatureDef.Builder signature =
        SignatureDef.newBuilder().setMethodName("tensorflow/serving/predict");
    network.outputs(net).forEach((name, node) -> signature.putOutputs(name, infoOf(node)));
    net.inputs().forEach((name, node) -> signature.putInputs(name, infoOf(node)));
    return signature.build();
  }

  private static TensorInfo infoOf(Node node) {
    TensorShapeProto.Builder shape = TensorShapeProto.newBuilder();
    Arrays.stream(node.shape()).forEach(size -> shape.addDimBuilder().setSize(size));
    return TensorInfo.newBuilder()
        .setName(node.tensorName())
        .setDtype(DataType.DT_FLOAT)
        .setTensorShape(shape)
        .build();
  }
}
