package org.otparrivals.history;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.otparrivals.observation.Observation;

/** Observations in the history's own packing, for sending between processes. Internal. */
public final class ObservationBlocks {
  private ObservationBlocks() {}

  public static byte[] pack(List<? extends Observation> observations) {
    return BlockWriter.pack(observations);
  }

  public static List<Observation> unpack(byte[] block) throws IOException {
    List<Observation> observations = new ArrayList<>();
    BlockReader reader = new BlockReader(block);
    for (Observation next = reader.next(); next != null; next = reader.next()) {
      observations.add(next);
    }
    return observations;
  }
}
