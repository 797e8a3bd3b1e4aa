package org.otparrivals.kafka;

import org.apache.kafka.clients.producer.KafkaProducer;
import org.jspecify.annotations.Nullable;
import org.otparrivals.input.BadInputException;
import org.otparrivals.retraining.BundleShelf;
import org.otparrivals.retraining.ShelfArchive;
import org.otparrivals.status.ProblemKind;
import org.otparrivals.status.ProblemLog;

/**
 * Keeps every worker on one bundle. A worker whose shelf changes, by the leader's retraining or by
 * {@code arrivals models rollback}, sends it to the models topic, and all take up the last sent.
 */
final class SharedShelf {
  private final BundleShelf shelf;
  private final ProblemLog problems;

  /** This worker's index as of the last exchange; null until the topic has been read. */
  private BundleShelf.@Nullable Index agreed;

  /** Kept until it is on the shelf, which a full disk may put off. */
  private byte @Nullable [] arrived;

  SharedShelf(BundleShelf shelf, ProblemLog problems) {
    this.shelf = shelf;
    this.problems = problems;
  }

  void exchange(Parcels parcels, KafkaProducer<String, byte[]> writer, String topic)
      throws InterruptedException {
    try {
      if (agreed != null) {
        sendIfChanged(writer, topic);
      }
      arrived = parcels.findNew().orElse(arrived);
      if (arrived != null) {
        agreed = ShelfArchive.unpack(arrived, shelf);
        arrived = null;
      } else if (agreed == null) {
        // The first worker of a new cluster brings the bundles that it had as a single server.
        agreed = BundleShelf.Index.EMPTY;
      }
      problems.clear(ProblemKind.KAFKA.key() + ".models");
    } catch (BadInputException e) {
      Sessions.raise(ProblemKind.KAFKA.key() + ".models", ProblemLog.explain(e), problems);
    }
  }

  private void sendIfChanged(KafkaProducer<String, byte[]> writer, String topic)
      throws InterruptedException {
    BundleShelf.Index index = shelf.read();
    if (!index.equals(agreed)) {
      Parcels.send(writer, topic, ShelfArchive.pack(shelf, index));
      agreed = index;
    }
  }
}
