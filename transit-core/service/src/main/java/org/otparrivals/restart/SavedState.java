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

  private final Label label;
  private final List<String> names;
  private final List<@Nullable Object> values;

  private SavedState(Label label, List<String> names, List<@Nullable Object> values) {
    this.label = label;
    this.names = names;
    this.values = values;
  }

  /**
   * Replaces the file in one step. Nothing may change the roots meanwhile.
   *
   * @param settings differs for any other settings under which the state would not hold
   */
  public static void write(
      Path file, Label label, List<Object> roots, Timetable timetable, String settings)
      throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    CRC32C checksum = new CRC32C();
    // Unlike a channel, this stream is not closed by the interrupt that stops a server.
    try (var bytes = new FileOutputStream(draft.toFile())) {
      StateFields fields = new StateFields(roots);
      Output out = new UnsafeOutput(new CheckedOutputStream(bytes, checksum), BUFFER_BYTES);
      out.writeString(fingerprint(timetable, settings));
      out.writeLong(label.savedAt());
      out.writeLong(label.freshAt());
      out.writeString(label.bundle());
      Kryo kryo = StateKryo.createWriter(listShared(fields, timetable));
      fields.listValues().forEach(value -> kryo.writeClassAndObject(out, value));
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
  public static SavedState read(Path file, List<Object> roots, Timetable timetable, String settings)
      throws IOException {
    requireWhole(file);
    try (Input in = new UnsafeInput(new FileInputStream(file.toFile()), BUFFER_BYTES)) {
      if (!fingerprint(timetable, settings).equals(in.readString())) {
        throw new IOException("it is from another build, timetable or config");
      }
      var label = new Label(in.readLong(), in.readLong(), in.readString());
      StateFields fields = new StateFields(roots);
      Kryo kryo = StateKryo.createReader(listShared(fields, timetable));
      List<String> names = fields.listNames();
      List<@Nullable Object> values = new ArrayList<>();
      names.forEach(_ -> values.add(kryo.readClassAndObject(in)));
      return new SavedState(label, names, values);
    } catch (RuntimeException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  public Label label() {
    return label;
  }

  /** Into the roots that it was read for, which may have been given their models since. */
  public void restore(List<Object> roots) {
    StateFields fields = new StateFields(roots);
    if (!fields.listNames().equals(names)) {
      throw new IllegalStateException("the engine has other parts than when its state was read");
    }
    fields.setValues(values);
  }

  private static String fingerprint(Timetable timetable, String settings) {
    return String.join(
        " ",
        Fingerprints.ofBuild(),
        Fingerprints.of(timetable),
        ByteOrder.nativeOrder().toString(),
        Hashing.sha256().hashUnencodedChars(settings).toString());
  }

  private static List<Object> listShared(StateFields fields, Timetable timetable) {
    List<Object> shared = new ArrayList<>(fields.listParts());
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
