package org.otparrivals.graph;

import org.tensorflow.proto.ConfigProto;
import org.tensorflow.proto.GraphOptions;
import org.tensorflow.proto.RewriterConfig;

/** How every TensorFlow session of ours is set up. */
final class Sessions {
  private static final int CALLERS_THREAD = -1;

  private Sessions() {}

  /**
   * Ops run in one order on the caller's thread, which gives identical bits for a seed and wastes
   * nothing on hand-overs. Cores are used by running several batches or models at once. Grappler
   * would spend longer on an unrolled graph than it saves; constants are folded without it.
   */
  static ConfigProto config() {
    return Devices.configure()
        .setIntraOpParallelismThreads(1)
        .setInterOpParallelismThreads(CALLERS_THREAD)
        .setAllowSoftPlacement(true)
        .setGraphOptions(
            GraphOptions.newBuilder()
                .setRewriteOptions(RewriterConfig.newBuilder().setDisableMetaOptimizer(true)))
        .build();
  }
}
