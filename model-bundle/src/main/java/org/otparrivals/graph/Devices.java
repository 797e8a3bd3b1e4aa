package org.otparrivals.graph;

import org.otparrivals.config.ArrivalsConfig.Device;
import org.otparrivals.input.BadInputException;
import org.tensorflow.DeviceSpec;
import org.tensorflow.Graph;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;
import org.tensorflow.proto.ConfigProto;
import org.tensorflow.proto.GPUOptions;

/** What TensorFlow runs on. The choice is the process's, as TensorFlow's hold on a GPU is. */
public final class Devices {
  private static volatile Device wanted = Device.AUTO;

  /** Asked at most once, and only when it matters, since asking loads TensorFlow. */
  private static final class Probe {
    static final boolean HAS_GPU = canRunOnGpu();
  }

  private Devices() {}

  /** Applies to the models opened or trained from now on. */
  public static void select(Device device) {
    if (device == Device.GPU && !Probe.HAS_GPU) {
      throw new BadInputException(
          "device is gpu, but TensorFlow finds none: that needs the -gpu archive, an NVIDIA driver,"
              + " CUDA and cuDNN; or set device to auto or cpu");
    }
    wanted = device;
  }

  /** {@code gpu} or {@code cpu}. */
  public static String nameInUse() {
    return wanted != Device.CPU && Probe.HAS_GPU ? "gpu" : "cpu";
  }

  /** Without growth, the first session would take all of a GPU that training has to share. */
  static ConfigProto.Builder configure() {
    ConfigProto.Builder config =
        ConfigProto.newBuilder().setGpuOptions(GPUOptions.newBuilder().setAllowGrowth(true));
    return wanted == Device.CPU ? config.putDeviceCount("GPU", 0) : config;
  }

  /** Whether an op that may go nowhere else runs on a device of this type. */
  static boolean canRunOn(DeviceSpec.DeviceType type) {
    ConfigProto strict =
        Sessions.config().toBuilder().clearDeviceCount().setAllowSoftPlacement(false).build();
    try (Graph graph = NativeLibrary.newGraph()) {
      Ops ops =
          Ops.create(graph)
              .withDevice(DeviceSpec.newBuilder().deviceType(type).deviceIndex(0).build());
      var square = ops.math.square(ops.constant(2f));
      try (Session session = new Session(graph, strict)) {
        session.runner().fetch(square).run().close();
        return true;
      }
    } catch (RuntimeException e) {
      // TensorFlow's exceptions have no closer common type.
      return false;
    }
  }

  private static boolean canRunOnGpu() {
    return canRunOn(DeviceSpec.DeviceType.GPU);
  }
}
