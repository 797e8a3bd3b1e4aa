package org.otparrivals.graph;

import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.tensorflow.Session;
import org.tensorflow.proto.SignatureDef;

/** Runs one signature of a TensorFlow session. Closing waits for the runs under way. */
final class LocalInference implements Inference {
  private final Session session;
  private final SignatureDef signature;
  private final Runnable release;
  private final Map<String, int[]> shapes = new TreeMap<>();
  private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
  private boolean closed;

  LocalInference(Session session, SignatureDef signature, Runnable release) {
    this.session = session;
    this.signature = signature;
    this.release = release;
    signature
        .getInputsMap()
        .forEach(
            (name, info) ->
                shapes.put(
                    name,
                    info.getTensorShape().getDimList().stream()
                        .skip(1)
                        .mapToInt(size -> (int) size.getSize())
                        .toArray()));
  }

  @Override
  public Map<String, int[]> inputShapes() {
    return Collections.unmodifiableMap(shapes);
  }

  @Override
  public Map<String, Floats> run(Map<String, Floats> inputs) {
    Map<String, Floats> feeds = new TreeMap<>();
    inputs.forEach((name, floats) -> feeds.put(signature.getInputsOrThrow(name).getName(), floats));
    lock.readLock().lock();
    try {
      if (closed) {
        throw new IllegalStateException("the model is closed");
      }
      Session.Runner runner = session.runner();
      signature.getOutputsMap().values().forEach(info -> runner.fetch(info.getName()));
      Iterator<Floats> values = Tensors.run(runner, feeds).iterator();
      Map<String, Floats> outputs = new HashMap<>();
      signature.getOutputsMap().keySet().forEach(name -> outputs.put(name, values.next()));
      return outputs;
    } finally {
      lock.readLock().unlock();
    }
  }

  @Override
  public void close() {
    lock.writeLock().lock();
    try {
      if (!closed) {
        closed = true;
        release.run();
      }
    } finally {
      lock.writeLock().unlock();
    }
  }
}
