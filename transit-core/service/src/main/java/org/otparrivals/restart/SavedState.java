package org.otparrivals.restart;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.unsafe.UnsafeInput;
import com.esotericsoftware.kryo.unsafe.UnsafeOutput;
import com.google.common.hash.Hashing;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;
import org.otparrivals.timetable.Timetable;

/**
 * A state as read from its file, ready to be put into an engine. The file holds a fingerprint, a
 * {@link Label}, the values of {@link StateFields}, and a checksum of all that.
 */
public final class SavedState {
  private static final int BUFFER_BYTES = 1 << 16;

  /**
   * When and with what a state was saved.
   *
   * @param freshAt the time of the newest data in it
   * @param bundle tells the bundle in use from any other
   */
  public record Label(long savedAt, long freshAt, String bundle) {}

  /**
   * The objects whose fields are saved.
   *
   * @param early those that a change of models leaves in place; the bulk, read while a bundle loads
   * @param late those whose parts depend on the models
   */
  public record Roots(List<Object> early, List<Object> late) {}

  private final Label label;
  private final Roots roots;
  private final Kryo kryo = StateKryo.create();
  private final StateFields early;
  private final List<@Nullable Object> earlyValues;
  private final byte[] lateBytes;

  private SavedState(Input in, Roots roots, Timetable timetable) throws IOException {
    this.roots = roots;
    label = new Label(in.readLong(), in.readLong(), in.readString());
    early = new StateFields(roots.early(), List.of());
    StateKryo.shareForReading(kryo, listObjects(timetable));
    earlyValues = readFields(early, kryo, in);
    lateBytes = in.readAllBytes();
  }

  /**
   * Replaces the file in one step. Nothing may change the roots meanwhile.
   *
   * @param settings differs for any other settings under which the state would not hold
   */
  public static void write(
      Path file, Label label, Roots roots, Timetable timetable, String settings)
      throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    CRC32C checksum = new CRC32C();
    // Unlike a channel, this stream is not closed by the interrupt that stops a server.
    try (var bytes = new FileOutputStream(draft.toFile())) {
      Output out = new UnsafeOutput(new CheckedOutputStream(bytes, checksum), BUFFER_BYTES);
      out.writeString(fingerprint(timetable, settings));
      out.writeLong(label.savedAt());
      out.writeLong(label.freshAt());
      out.writeString(label.bundle());
      Kryo kryo = StateKryo.create();
      StateKryo.shareForWriting(kryo, listObjects(timetable));
      StateFields early = new StateFields(roots.early(), List.of());
      writeFields(early, kryo, out);
      writeFields(new StateFields(roots.late(), early.listParts()), kryo, out);
      out.flush();
      new DataOutputStream(bytes).writeLong(checksum.getValue());
    } catch (IOException | RuntimeException e) {
      // A full disk needs the room for the history.
      Files.deleteIfExists(draft);
      throw new IOException(e.getMessage(), e);
    }
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  /**
   * Reads a state for the roots of a new engine, and changes nothing in them.
   *
   * @throws IOException saying why the state cannot be used
   */
  public static SavedState read(Path file, Roots roots, Timetable timetable, String settings)
      throws IOException {
    requireWhole(file);
    try (Input in = new UnsafeInput(new FileInputStream(file.toFile()), BUFFER_BYTES)) {
      if (!fingerprint(timetable, settings).equals(in.readString())) {
        throw new IOException("it is from another build, timetable or config");
      }
      return new SavedState(in, roots, timetable);
    } catch (RuntimeException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  public Label label() {
    return label;
  }

  /**
   * Fills the roots that it was read for, once they have their models.
   *
   * @throws IOException if the state does not fit them, and then nothing is changed
   */
  public void restore() throws IOException {
    StateFields late = new StateFields(roots.late(), early.listParts());
    List<@Nullable Object> lateValues;
    try {
      lateValues = readFields(late, kryo, new UnsafeInput(lateBytes));
    } catch (RuntimeException e) {
      throw new IOException(e.getMessage(), e);
    }
    early.setValues(earlyValues);
    late.setValues(lateValues);
  }

  private static void writeFields(StateFields fields, Kryo kryo, Output out) {
    out.writeInt(fields.listNames().hashCode());
    StateKryo.shareForWriting(kryo, fields.listParts());
    fields.listValues().forEach(value -> kryo.writeClassAndObject(out, value));
  }

  private static List<@Nullable Object> readFields(StateFields fields, Kryo kryo, Input in)
      throws IOException {
    List<String> names = fields.listNames();
    if (in.readInt() != names.hashCode()) {
      throw new IOException("it is from an engine with other parts");
    }
    StateKryo.shareForReading(kryo, fields.listParts());
    List<@Nullable Object> values = new ArrayList<>();
    names.forEach(_ -> values.add(kryo.readClassAndObject(in)));
    return values;
  }

  private static String fingerprint(Timetable timetable, String settings) {
    return String.join(
        " ",
        Fingerprints.ofBuild(),
        Fingerprints.of(timetable),
        ByteOrder.nativeOrder().toString(),
        Hashing.sha256().hashUnencodedChars(settings).toString());
  }

  private static List<Object> listObjects(Timetable timetable) {
    List<Object> shared = new ArrayList<>();
    shared.add(timetable);
    shared.addAll(timetable.listPatterns());
    shared.addAll(timetable.listTrips());
    return shared;
  }

  private static void requireWhole(Path file) throws IOException {
    CRC32C checksum = new CRC32C();
    byte[] buffer = new byte[BUFFER_BYTES];
    long left = Files.size(file) - Long.BYTES;
    try (var in = new DataInputStream(new FileInputStream(file.toFile()))) {
      for (; left > 0; left -= Math.min(left, BUFFER_BYTES)) {
        int length = (int) Math.min(left, BUFFER_BYTES);
        in.readFully(buffer, 0, length);
        checksum.update(buffer, 0, length);
      }
      if (left < 0 || in.readLong() != checksum.getValue()) {
        throw new IOException("it is damaged");
      }
    }
  }
}
