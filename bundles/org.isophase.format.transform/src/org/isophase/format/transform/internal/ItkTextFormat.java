package org.isophase.format.transform.internal;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.Transform;
import org.osgi.service.component.annotations.Component;

/** ITK's text transforms, as ITK, ANTs, 3D Slicer and plastimatch write them. */
@Component(name = "org.isophase.format.transform.itk")
public final class ItkTextFormat implements TransformFormat {
  private static final Pattern TYPE =
      Pattern.compile("(\\w+?)_(?:double|float)_([2-4])_\\2", Pattern.CASE_INSENSITIVE);
  private static final String AGAIN = "export the transform again";

  /** One transform of a file, as far as it has been read. */
  private static final class Entry {
    private final String kind;
    private final int dimension;
    private double[] parameters = {};
    private double[] fixedParameters = {};

    Entry(String kind, int dimension) {
      this.kind = kind;
      this.dimension = dimension;
    }
  }

  @Override
  public String name() {
    return "ITK text transform";
  }

  @Override
  public List<String> extensions() {
    return List.of(".tfm", ".txt");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return TextFile.decode(head).toLowerCase(Locale.ROOT).contains("insight transform file");
  }

  @Override
  public Transform read(Path file, FormatContext context) throws InputException, IOException {
    List<Entry> entries = entries(file, context);
    boolean composite =
        !entries.isEmpty() && entries.getFirst().kind.equalsIgnoreCase("CompositeTransform");
    List<Entry> members = entries.subList(composite ? 1 : 0, entries.size());
    if (members.isEmpty()) {
      throw new InputException(
          file,
          "it holds no ITK transform",
          "give a file with a line such as 'Transform: AffineTransform_double_3_3'");
    }
    if (members.size() > 1 && !composite) {
      throw new InputException(
          file,
          "it lists " + members.size() + " separate transforms",
          "keep only the one that you want");
    }
    try {
      AffineTransform whole = AffineTransform.identity(members.getFirst().dimension);
      for (Entry member : members.reversed()) {
        whole =
            whole.then(
                ItkKinds.transform(
                    member.kind, member.dimension, member.parameters, member.fixedParameters));
      }
      return whole;
    } catch (IllegalArgumentException e) {
      throw new InputException(file, String.valueOf(e.getMessage()), AGAIN + " as an affine one");
    }
  }

  @Override
  public boolean canWrite(Transform fixedToMoving) {
    return fixedToMoving instanceof AffineTransform;
  }

  @Override
  public void write(Transform fixedToMoving, Path file, FormatContext context) throws IOException {
    AffineTransform affine = (AffineTransform) fixedToMoving;
    int n = affine.dimension();
    Files.writeString(
        file,
        "#Insight Transform File V1.0\n#Transform 0\nTransform: AffineTransform_double_"
            + n
            + "_"
            + n
            + "\nParameters:"
            + spelled(affine.linear())
            + spelled(affine.offset())
            + "\nFixedParameters:"
            + spelled(new double[n])
            + "\n");
  }

  private static String spelled(double[] values) {
    StringBuilder text = new StringBuilder();
    for (double value : values) {
      text.append(' ').append(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    }
    return text.toString();
  }

  private static List<Entry> entries(Path file, FormatContext context)
      throws InputException, IOException {
    List<Entry> entries = new ArrayList<>();
    int number = 0;
    for (String line : TextFile.read(file, context).lines().toList()) {
      number++;
      String[] halves = line.split(":", 2);
      String key = halves.length == 2 ? halves[0].strip().toLowerCase(Locale.ROOT) : "";
      if (key.equals("transform")) {
        Matcher type = TYPE.matcher(halves[1].strip());
        if (!type.matches()) {
          throw new InputException(
              file, "line " + number + " names no ITK transform type of 2 to 4 dimensions", AGAIN);
        }
        entries.add(new Entry(type.group(1), Integer.parseInt(type.group(2))));
      } else if (key.equals("parameters") && !entries.isEmpty()) {
        entries.getLast().parameters = numbers(halves[1], file, number);
      } else if (key.equals("fixedparameters") && !entries.isEmpty()) {
        entries.getLast().fixedParameters = numbers(halves[1], file, number);
      }
    }
    return entries;
  }

  private static double[] numbers(String text, Path file, int line) throws InputException {
    String[] words = text.isBlank() ? new String[0] : text.strip().split("\\s+");
    double[] numbers = new double[words.length];
    for (int i = 0; i < words.length; i++) {
      try {
        numbers[i] = new BigDecimal(words[i]).doubleValue();
      } catch (NumberFormatException _) {
        String word = words[i].substring(0, Math.min(words[i].length(), 40));
        throw new InputException(
            file,
            "'" + word + "' on line " + line + " is not a number",
            "use decimal points, with spaces between numbers");
      }
    }
    return numbers;
  }
}
