package org.otparrivals.retraining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.config.ArrivalsConfig;
import org.otparrivals.config.FeedConfig;
import org.otparrivals.input.BadInputException;

/**
 * The model store of one feed: its promoted bundles, each in a folder, with an index that says
 * which is in use. The server and the {@code models} command share it, so each change is locked and
 * atomic.
 */
public final class BundleShelf {
  /** Stands for the config's own bundle, or the simple predictors if it names none. */
  public static final String INITIAL = "initial";

  static final ObjectMapper JSON = new ObjectMapper();
  private static final int FORMAT = 1;
  private static final int ATTEMPTS_KEPT = 60;

  /**
   * The contents of {@code shelf.json}.
   *
   * @param bundles those promoted and still kept, the oldest first
   * @param attempts the latest nights, the oldest first
   */
  public record Index(int format, String inUse, List<String> bundles, List<Attempt> attempts) {
    /** The index of an empty store. */
    public static final Index EMPTY = new Index(FORMAT, INITIAL, List.of(), List.of());

    public Index {
      bundles = List.copyOf(bundles);
      attempts = List.copyOf(attempts);
      if (!bundles.stream().allMatch(name -> name.matches("\\w[\\w-]*"))
          || !(inUse.equals(INITIAL) || bundles.contains(inUse))) {
        throw new IllegalArgumentException("it names a bundle that is not on the shelf");
      }
    }

    /** Every bundle that can be put in use, the oldest first. */
    public List<String> listNames() {
      return Stream.concat(Stream.of(INITIAL), bundles.stream()).toList();
    }
  }

  private final Path directory;
  private final @Nullable Path initial;

  private BundleShelf(Path directory, @Nullable Path initial) {
    this.directory = directory;
    this.initial = initial;
  }

  public static BundleShelf of(ArrivalsConfig config, FeedConfig feed) {
    return new BundleShelf(config.shelfDirectory(feed), feed.bundle());
  }

  public Path directory() {
    return directory;
  }

  public Index read() {
    if (!Files.exists(indexFile())) {
      return Index.EMPTY;
    }
    try {
      JsonNode index = JSON.readTree(indexFile().toFile());
      if (index.path("format").asInt() > FORMAT) {
        throw new BadInputException(
            "%s: shelf format %s is newer than the %d that this release reads; upgrade otp-arrivals"
                .formatted(indexFile(), index.path("format"), FORMAT));
      }
      return JSON.readerFor(Index.class).readValue(index.toString());
    } catch (IOException e) {
      throw new BadInputException(indexFile() + ": is damaged or cannot be read", e);
    }
  }

  public Optional<Path> findBundleInUse() {
    return folderOf(read().inUse());
  }

  /** Empty for {@link #INITIAL} if that is the simple predictors. An unknown name is bad input. */
  public Optional<Path> findBundle(String name) {
    List<String> names = read().listNames();
    if (!names.contains(name)) {
      throw new BadInputException(
          directory + ": has no bundle " + name + ", only " + String.join(", ", names));
    }
    return folderOf(name);
  }

  /**
   * Puts a bundle in use, or without a name the one promoted before the present one. Nothing
   * changes if {@code check} throws for its folder.
   */
  public String rollBack(@Nullable String name, Consumer<Path> check) {
    return change(
            index -> {
              int before = index.listNames().indexOf(index.inUse()) - 1;
              if (name == null && before < 0) {
                throw new BadInputException(directory + ": no bundle comes before the one in use");
              }
              String chosen = name == null ? index.listNames().get(before) : name;
              findBundle(chosen).ifPresent(check);
              return new Index(FORMAT, chosen, index.bundles(), index.attempts());
            })
        .inUse();
  }

  /** Records how a night ended. A promoted candidate is moved into the store and put in use. */
  void enter(Attempt attempt, Path candidate, int keepBundles) {
    List<String> retired = new ArrayList<>();
    change(
        index -> {
          List<Attempt> attempts = new ArrayList<>(index.attempts());
          attempts.add(attempt);
          attempts.subList(0, Math.max(0, attempts.size() - ATTEMPTS_KEPT)).clear();
          if (attempt.result() != Attempt.Result.PROMOTED) {
            return new Index(FORMAT, index.inUse(), index.bundles(), attempts);
          }
          shelve(candidate, attempt.name());
          List<String> bundles = new ArrayList<>(index.bundles());
          bundles.add(attempt.name());
          // The bundle just replaced is kept, however old, since a rollback most likely wants it.
          bundles.stream()
              .filter(name -> !name.equals(index.inUse()))
              .limit(Math.max(0, bundles.size() - keepBundles))
              .forEach(retired::add);
          bundles.removeAll(retired);
          return new Index(FORMAT, attempt.name(), bundles, attempts);
        });
    retired.forEach(name -> delete(directory.resolve(name)));
  }

  /**
   * Takes over another machine's index, without the bundles that this store lacks. {@code inUse} is
   * the folder of that machine's bundle in use; it is moved here unless this store has one of that
   * name.
   */
  Index adopt(Index other, Path inUse) {
    List<String> retired = new ArrayList<>();
    Index adopted =
        change(
            index -> {
              if (!index.listNames().contains(other.inUse())) {
                shelve(inUse, other.inUse());
              }
              retired.addAll(index.bundles());
              retired.removeAll(other.bundles());
              List<String> present =
                  other.bundles().stream()
                      .filter(name -> name.equals(other.inUse()) || index.bundles().contains(name))
                      .toList();
              return new Index(FORMAT, other.inUse(), present, other.attempts());
            });
    retired.forEach(name -> delete(directory.resolve(name)));
    return adopted;
  }

  static void delete(Path folder) {
    try {
      if (Files.exists(folder)) {
        MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
      }
    } catch (IOException e) {
      throw new BadInputException(folder + ": cannot be deleted: " + e, e);
    }
  }

  private void shelve(Path candidate, String name) {
    try {
      delete(directory.resolve(name));
      Files.move(candidate, directory.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new BadInputException(candidate + ": cannot be moved onto the shelf: " + e, e);
    }
  }

  private Index change(UnaryOperator<Index> edit) {
    // A file lock keeps other processes out, but not this one's other threads.
    synchronized (BundleShelf.class) {
      try (FileChannel lock =
          FileChannel.open(
              Files.createDirectories(directory).resolve("shelf.lock"),
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE)) {
        lock.lock();
        Index changed = edit.apply(read());
        Path draft = directory.resolve("shelf.json.new");
        Files.write(
            draft,
            JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(changed),
            StandardOpenOption.CREATE,
            StandardOpenOption.TRUNCATE_EXISTING,
            StandardOpenOption.SYNC);
        Files.move(draft, indexFile(), StandardCopyOption.ATOMIC_MOVE);
        return changed;
      } catch (IOException e) {
        throw new BadInputException(indexFile() + ": cannot be written: " + e, e);
      }
    }
  }

  private Optional<Path> folderOf(String name) {
    return name.equals(INITIAL)
        ? Optional.ofNullable(initial)
        : Optional.of(directory.resolve(name));
  }

  private Path indexFile() {
    return directory.resolve("shelf.json");
  }
}
