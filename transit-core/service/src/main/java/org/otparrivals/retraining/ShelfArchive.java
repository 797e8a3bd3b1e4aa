package org.otparrivals.retraining;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.otparrivals.input.BadInputException;

/**
 * A model store's index and its bundle in use as one zip, to bring another machine's store in line.
 */
public final class ShelfArchive {
  private static final String INDEX = "shelf.json";
  private static final String BUNDLE = "bundle/";

  private ShelfArchive() {}

  /** The config's own bundle is left out, since every machine has it. */
  public static byte[] pack(BundleShelf shelf, BundleShelf.Index index) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry(INDEX));
      zip.write(BundleShelf.JSON.writeValueAsBytes(index));
      if (!index.inUse().equals(BundleShelf.INITIAL)) {
        addFolder(shelf.directory().resolve(index.inUse()), zip);
      }
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(
          shelf.directory() + ": the bundle in use cannot be read: " + e, e);
    }
    return bytes.toByteArray();
  }

  /** Puts the archive's bundle in use, and returns the index as it then is. */
  public static BundleShelf.Index unpack(byte[] archive, BundleShelf shelf) {
    Path draft = shelf.directory().resolve("arriving.part").toAbsolutePath().normalize();
    BundleShelf.delete(draft);
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(archive))) {
      ZipEntry entry = zip.getNextEntry();
      if (entry == null || !entry.getName().equals(INDEX)) {
        throw new IOException("it is not a shelf's archive");
      }
      var index = BundleShelf.JSON.readValue(zip.readAllBytes(), BundleShelf.Index.class);
      while ((entry = zip.getNextEntry()) != null) {
        Path file = draft.resolve(entry.getName()).normalize();
        if (!file.startsWith(draft.resolve(BUNDLE))) {
          throw new IOException("it has a file outside its bundle");
        }
        if (entry.isDirectory()) {
          Files.createDirectories(file);
        } else {
          Files.createDirectories(Objects.requireNonNull(file.getParent()));
          Files.copy(zip, file);
        }
      }
      return shelf.adopt(index, draft.resolve(BUNDLE));
    } catch (IOException | InvalidPathException e) {
      throw new BadInputException(
          shelf.directory() + ": another worker's bundle cannot be taken up: " + e, e);
    } finally {
      BundleShelf.delete(draft);
    }
  }

  private static void addFolder(Path folder, ZipOutputStream zip) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.skip(1).toList()) {
        String name = BUNDLE + folder.relativize(path).toString().replace(File.separatorChar, '/');
        zip.putNextEntry(new ZipEntry(Files.isDirectory(path) ? name + "/" : name));
        if (!Files.isDirectory(path)) {
          Files.copy(path, zip);
        }
      }
    }
  }
}
