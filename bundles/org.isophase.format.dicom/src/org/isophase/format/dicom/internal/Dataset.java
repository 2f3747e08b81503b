package org.isophase.format.dicom.internal;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.isophase.io.Damage;
import org.isophase.io.Numbers;

/**
 * The attributes of a file or of one item of a sequence. Those that we have no {@link Tag} for are
 * dropped.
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

  private final Map<Tag, ByteBuffer> values = new EnumMap<>(Tag.class);
  private final Map<Tag, List<Dataset>> sequences = new EnumMap<>(Tag.class);

  /** Reads the attributes of the file's own group, which are always explicit and little-endian. */
  void readMeta(ByteBuffer in) {
    while (in.remaining() >= 2 && in.getShort(in.position()) == 2) {
      element(in, true, 0);
    }
  }

  /**
   * Reads up to the pixels. They become the value of their tag, from their length field to the
   * file's end.
   */
  void read(ByteBuffer in, boolean explicit, int depth) {
    Damage.unless(
        depth < MAX_DEPTH, "its sequences are nested deeper than the limit of " + MAX_DEPTH);
    boolean more = true;
    while (more && in.hasRemaining()) {
      more = element(in, explicit, depth);
    }
  }

  Optional<ByteBuffer> bytes(Tag tag) {
    return Optional.ofNullable(values.get(tag))
        .map(value -> value.duplicate().order(value.order()));
  }

  /** Empty if it is missing. */
  String text(Tag tag) {
    return bytes(tag)
        .map(
            value ->
                StandardCharsets.ISO_8859_1.decode(value).toString().replace('\0', ' ').strip())
        .orElse("");
  }

  /** The numbers of a decimal or an integer string. */
  double[] numbers(Tag tag) {
    return Stream.of(text(tag).split("\\\\"))
        .map(String::strip)
        .filter(word -> !word.isEmpty())
        .mapToDouble(Numbers::one)
        .toArray();
  }

  double number(Tag tag, double otherwise) {
    return Arrays.stream(numbers(tag)).findFirst().orElse(otherwise);
  }

  /** A binary number of 16 or 32 bits. */
  int unsigned(Tag tag, int otherwise) {
    return bytes(tag)
        .filter(value -> value.remaining() >= 2)
        .map(
            value ->
                value.remaining() == 4 ? value.getInt() : Short.toUnsignedInt(value.getShort()))
        .orElse(otherwise);
  }

  List<Dataset> items(Tag tag) {
    return sequences.getOrDefault(tag, List.of());
  }

  /** Where a frame's attribute is: in its own functional group, in the shared one, or else here. */
  Dataset holder(int frame, Tag group) {
    List<Dataset> own = items(Tag.PER_FRAME_GROUPS);
    return Stream.concat(
            frame < own.size() ? Stream.of(own.get(frame)) : Stream.empty(),
            items(Tag.SHARED_GROUPS).stream())
        .flatMap(groups -> groups.items(group).stream())
        .findFirst()
        .orElse(this);
  }

  /** False at the end of an item, and at the pixels. */
  private boolean element(ByteBuffer in, boolean explicit, int depth) {
    int code = code(in);
    if (code == ITEM_END) {
      in.getInt();
      return false;
    }
    String form = explicit ? "" + (char) in.get() + (char) in.get() : "";
    int length = explicit ? Short.toUnsignedInt(in.getShort()) : 0;
    Optional<Tag> tag = Tag.of(code);
    if (depth == 0 && tag.equals(Optional.of(Tag.PIXEL_DATA))) {
      values.put(Tag.PIXEL_DATA, in.slice().order(in.order()));
      return false;
    }
    length = !explicit || LONG_FORMS.contains(form) ? in.getInt() : length;
    boolean wanted = tag.filter(Tag.SEQUENCES::contains).isPresent();
    if (length == UNDEFINED || wanted) {
      ByteBuffer body = length == UNDEFINED ? in : take(in, length);
      // What was passed on as unknown keeps the implicit form.
      List<Dataset> items = sequence(body, form.equals("SQ"), form.startsWith("O"), depth);
      tag.ifPresent(known -> sequences.put(known, items));
    } else {
      ByteBuffer value = take(in, length);
      tag.ifPresent(known -> values.put(known, value));
    }
    return true;
  }

  private static List<Dataset> sequence(
      ByteBuffer in, boolean explicit, boolean fragments, int depth) {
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
      items.add(new Dataset());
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
