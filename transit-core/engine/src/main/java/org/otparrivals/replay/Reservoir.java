package org.otparrivals.replay;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** A seeded uniform sample of bounded size, so that more history needs no more memory. */
public final class Reservoir<T> {
  private final int capacity;
  private final SplittableRandom random;
  private final List<T> items = new ArrayList<>();
  private long offered;

  public Reservoir(int capacity, long seed) {
    this.capacity = capacity;
    random = new SplittableRandom(seed);
  }

  public void offer(T item) {
    offerLazily(() -> item);
  }

  /** Makes the item only if it is taken. */
  public void offerLazily(Supplier<T> item) {
    long slot = ++offered <= capacity ? items.size() : random.nextLong(offered);
    if (slot == items.size() && slot < capacity) {
      items.add(item.get());
    } else if (slot < capacity) {
      items.set((int) slot, item.get());
    }
  }

  public List<T> items() {
    return Collections.unmodifiableList(items);
  }
}
