package org.isophase.format.dicom.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.isophase.io.Damage;
import org.isophase.io.Interleaving;
import org.isophase.io.Numbers;
import org.isophase.io.Spreadsheet;

/**
 * The attributes of a file or of one item of a sequence. Those that we have no {@link Tag} for are
 * dropped, unless the dataset is a complete one, which is read to be written again.
 */
final class Dataset {
  private static final int UNDEFINED = -1;
  private static final int ITEM = 0xfffee000;
  private static final int ITEM_END = 0xfffee00d;
  private static final int SEQUENCE_END = 0xfffee0dd;
  private static final int MAX_DEPTH = 32;
  private static final int MAX_ITEMS = 200_000;
  private static final Set<String> LONG_FORMS =
      Set.of("OB", "OD", "OF", "OL", "OV", "OW", "SQ", "SV", "UC", "UN", "UR", "UT", "UV");

  /** The places of the pixels, one of which ends what is read of a file. */
  private static final Set<Tag> PIXELS =
      EnumSet.of(Tag.PIXEL_DATA, Tag.FLOAT_PIXEL_DATA, Tag.DOUBLE_PIXEL_DATA);

  private final Map<Tag, ByteBuffer> values = new HashMap<>();
  private final Map<Tag, List<Dataset>> sequences = new HashMap<>();
  private boolean pixelsInWords;

  /** All standard attributes but the pixels, in a complete dataset. */
  private final Optional<Attributes> all;

  Dataset() {
    this(false);
  }

  Dataset(boolean complete) {
    all = complete ? Optional.of(new Attributes()) : Optional.empty();
  }

  /** A copy of a complete dataset's standard attributes, without the pixels. */
  Attributes attributes() {
    return all.map(Attributes::copy).orElseGet(Attributes::new);
  }

  /** Reads the attributes of the file's own group, which are always explicit and little-endian. */
  void readMeta(ByteBuffer in) {
    while (in.remaining() >= 2 && in.getShort(in.position()) == 2) {
      element(in, true, 0, new HashMap<>());
    }
  }

  /**
   * Reads up to the pixels. They become the value of their tag, from their length field to the
   * file's end.
   */
  void read(ByteBuffer in, boolean explicit, int depth) {
    Damage.unless(
        depth < MAX_DEPTH, "its sequences are nested deeper than the limit of " + MAX_DEPTH);
    Map<Integer, String> creators = new HashMap<>();
    boolean more = true;
    while (more && in.hasRemaining()) {
      more = element(in, explicit, depth, creators);
    }
  }

  Optional<ByteBuffer> bytes(Tag tag) {
    return Optional.ofNullable(values.get(tag))
        .map(value -> value.duplicate().order(value.order()));
  }

  /** The pixels, of whole or of real numbers, from their length field on. */
  Optional<ByteBuffer> pixels() {
    return PIXELS.stream().flatMap(tag -> bytes(tag).stream()).findFirst();
  }

  /** Whether the pixels are a stream of 16-bit words, whatever their own width (part 5, 8.1.1). */
  boolean hasPixelsInWords() {
    return pixelsInWords;
  }

  /** Whether it is there and not empty. */
  boolean has(Tag tag) {
    return values.get(tag) instanceof ByteBuffer value && value.hasRemaining();
  }

  /** Empty if it is missing. */
  String text(Tag tag) {
    return bytes(tag).map(Dataset::text).orElse("");
  }

  /** A text that people typed, in the character set that a file names. */
  String words(Tag tag, Dataset file) {
    return new String(text(tag).getBytes(StandardCharsets.ISO_8859_1), file.charset());
  }

  Charset charset() {
    return text(Tag.CHARACTER_SET).endsWith("192")
        ? StandardCharsets.UTF_8
        : StandardCharsets.ISO_8859_1;
  }

  /** The numbers of a string or of a binary value. */
  double[] numbers(Tag tag) {
    if (!has(tag)) {
      return new double[0];
    }
    if (tag.form() == Tag.Form.TEXT) {
      return Stream.of(text(tag).split("\\\\"))
          .map(String::strip)
          .filter(word -> !word.isEmpty())
          .mapToDouble(Numbers::one)
          .toArray();
    }
    ByteBuffer in = bytes(tag).orElseThrow();
    DoubleStream.Builder numbers = DoubleStream.builder();
    while (in.remaining() >= tag.type().bytes()) {
      numbers.add(binary(tag, in));
    }
    return numbers.build().toArray();
  }

  double number(Tag tag, double otherwise) {
    double[] numbers = numbers(tag);
    return numbers.length > 0 ? numbers[0] : otherwise;
  }

  /** A number that we can do without; NaN if it is missing or is none. */
  double hint(Tag tag) {
    return !has(tag)
        ? Double.NaN
        : tag.form() == Tag.Form.TEXT
            ? Spreadsheet.number(text(tag).split("\\\\", 2)[0].strip())
            : element(tag, 0);
  }

  /** One of a binary list of numbers; NaN beyond its end. */
  double element(Tag tag, int index) {
    return bytes(tag)
        .filter(in -> (index + 1) * tag.type().bytes() <= in.remaining())
        .map(in -> binary(tag, in.position(index * tag.type().bytes())))
        .orElse(Double.NaN);
  }

  /** A small binary number. */
  int unsigned(Tag tag, int otherwise) {
    return (int) number(tag, otherwise);
  }

  List<Dataset> items(Tag tag) {
    return sequences.getOrDefault(tag, List.of());
  }

  /** The first item of a sequence; an empty one if there is none. */
  Dataset item(Tag tag) {
    return items(tag).stream().findFirst().orElseGet(Dataset::new);
  }

  /** The attributes of a frame's functional groups: its own, and else the shared ones. */
  Dataset groups(int frame) {
    Dataset merged = new Dataset();
    for (Dataset groups : List.of(item(Tag.SHARED_GROUPS), ownGroups(frame))) {
      // In the order of the tags, so that a repeated attribute always has the same winner.
      new TreeMap<>(groups.sequences)
          .keySet().stream()
              .filter(group -> group != Tag.PHILIPS_FRAME)
              .forEach(group -> merged.add(groups.item(group)));
    }
    return merged;
  }

  /**
   * All that holds for one frame. Philips repeats attributes in a group of its own, with a position
   * that is half a voxel off, so that group counts last.
   */
  Dataset frame(int frame) {
    return new Dataset().add(ownGroups(frame).item(Tag.PHILIPS_FRAME)).add(this).add(groups(frame));
  }

  private Dataset ownGroups(int frame) {
    List<Dataset> own = items(Tag.PER_FRAME_GROUPS);
    return frame < own.size() ? own.get(frame) : new Dataset();
  }

  private Dataset add(Dataset other) {
    other.values.forEach(
        (tag, value) -> values.merge(tag, value, (old, next) -> next.hasRemaining() ? next : old));
    sequences.putAll(other.sequences);
    return this;
  }

  private static String text(ByteBuffer value) {
    return StandardCharsets.ISO_8859_1.decode(value).toString().replace('\0', ' ').strip();
  }

  private static double binary(Tag tag, ByteBuffer in) {
    return tag.form() == Tag.Form.AT ? code(in) : tag.type().get(in);
  }

  /** False at the end of an item, and at the pixels. */
  private boolean element(
      ByteBuffer in, boolean explicit, int depth, Map<Integer, String> creators) {
    int code = code(in);
    if (code == ITEM_END) {
      in.getInt();
      return false;
    }
    String form = explicit ? "" + (char) in.get() + (char) in.get() : "";
    int length = explicit ? Short.toUnsignedInt(in.getShort()) : 0;
    // The creator of the private elements gggg,bbxx is named in gggg,00bb.
    Optional<Tag> tag =
        creators.get(code & 0xffff0000 | code >> 8 & 0xff) instanceof String creator
            ? Tag.of(code, creator)
            : Tag.of(code);
    if (depth == 0 && tag.filter(PIXELS::contains).isPresent()) {
      values.put(tag.get(), in.slice().order(in.order()));
      pixelsInWords = form.equals("OW");
      return false;
    }
    length = !explicit || LONG_FORMS.contains(form) ? in.getInt() : length;
    boolean wanted =
        tag.filter(known -> known.form() == Tag.Form.SQ).isPresent() && form.matches("|SQ|UN");
    // Private attributes may describe the old geometry, and group lengths would go stale.
    Optional<Attributes> keeper =
        all.filter(_ -> (code & 0x10000) == 0 && (code & 0xffff) != 0 && code >>> 16 > 2);
    if (length == UNDEFINED || wanted || keeper.isPresent() && form.equals("SQ")) {
      ByteBuffer body = length == UNDEFINED ? in : take(in, length);
      // What was passed on as unknown keeps the implicit form.
      List<Dataset> items = sequence(body, form.equals("SQ"), form.startsWith("O"), depth);
      tag.ifPresent(known -> sequences.put(known, items));
      keeper
          .filter(_ -> !form.startsWith("O"))
          .ifPresent(kept -> kept.put(code, items.stream().map(Dataset::attributes).toList()));
    } else {
      ByteBuffer value = take(in, length);
      tag.ifPresent(known -> values.put(known, value));
      keeper.ifPresent(kept -> kept.put(code, littleEndian(value, form)));
      if ((code & 0x1ff00) == 0x10000 && (code & 0xff) >= 0x10) {
        creators.put(code, text(value.duplicate()));
      }
    }
    return true;
  }

  private static byte[] littleEndian(ByteBuffer value, String form) {
    byte[] bytes = new byte[value.remaining()];
    value.get(0, bytes);
    if (value.order() == ByteOrder.BIG_ENDIAN) {
      Interleaving.reverseEach(
          bytes,
          switch (form) {
            case "US", "SS", "OW", "AT" -> 2;
            case "UL", "SL", "FL", "OF", "OL" -> 4;
            case "FD", "OD", "SV", "UV", "OV" -> 8;
            default -> 1;
          });
    }
    return bytes;
  }

  private List<Dataset> sequence(ByteBuffer in, boolean explicit, boolean fragments, int depth) {
    List<Dataset> items = new ArrayList<>();
    while (in.hasRemaining()) {
      int code = code(in);
      int length = in.getInt();
      if (code == SEQUENCE_END) {
        break;
      }
      Damage.unless(
          code == ITEM && items.size() < MAX_ITEMS,
          "a sequence is damaged, or has more than the limit of 200,000 items");
      ByteBuffer body = length == UNDEFINED ? in : take(in, length);
      items.add(new Dataset(all.isPresent()));
      if (!fragments) {
        items.getLast().read(body, explicit, depth + 1);
      }
    }
    return items;
  }

  /** The items of compressed pixels, without the table of offsets that comes first. */
  static List<ByteBuffer> fragments(ByteBuffer in) {
    List<ByteBuffer> fragments = new ArrayList<>();
    while (in.hasRemaining() && code(in) == ITEM) {
      fragments.add(take(in, in.getInt()));
      Damage.unless(
          fragments.size() < MAX_ITEMS,
          "its pixels are in more than the limit of 200,000 fragments");
    }
    Damage.unless(fragments.size() > 1, "its compressed pixels are missing");
    return fragments.subList(1, fragments.size());
  }

  private static int code(ByteBuffer in) {
    return in.getShort() << 16 | Short.toUnsignedInt(in.getShort());
  }

  private static ByteBuffer take(ByteBuffer in, int length) {
    ByteBuffer part = in.slice(in.position(), length).order(in.order());
    in.position(in.position() + length);
    return part;
  }
}
