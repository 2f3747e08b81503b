package org.isophase.format.transform.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.Transform;
import org.isophase.io.Damage;
import org.isophase.io.HeaderFields;
import org.isophase.io.Numbers;
import org.osgi.service.component.annotations.Component;

/** ITK's text transforms, as ITK, ANTs, 3D Slicer and plastimatch write them. */
@Component(name = "org.isophase.format.transform.itk")
public final class ItkTextFormat implements TransformFormat {
  @Override
  public String name() {
    return "ITK text transform";
  }

  @Override
  public List<String> ids() {
    return List.of("itk", "tfm");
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
    return Damage.guard(
        file, () -> ItkEntry.whole(entries(TextFile.read(file, context)), context.workers()));
  }

  @Override
  public List<Transform> readAll(Path file, FormatContext context)
      throws InputException, IOException {
    return Damage.guard(
        file, () -> ItkEntry.all(entries(TextFile.read(file, context)), context.workers()));
  }

  @Override
  public boolean canWrite(Transform fixedToMoving) {
    return fixedToMoving instanceof AffineTransform;
  }

  @Override
  public void write(Transform fixedToMoving, Path file, FormatContext context) throws IOException {
    ItkEntry entry = ItkEntry.of((AffineTransform) fixedToMoving);
    Files.writeString(
        file,
        "#Insight Transform File V1.0\n#Transform 0\nTransform: "
            + entry.type()
            + "\nParameters: "
            + Numbers.spelled(" ", entry.parameters())
            + "\nFixedParameters: "
            + Numbers.spelled(" ", entry.fixed())
            + "\n");
  }

  private static List<ItkEntry> entries(String text) {
    List<HeaderFields> blocks = new ArrayList<>();
    text.lines()
        .forEach(
            line -> {
              if (line.strip().matches("(?is)transform\\s*:.*")) {
                Damage.unless(blocks.size() < 100_000, "it lists absurdly many transforms");
                blocks.add(new HeaderFields());
              }
              if (!blocks.isEmpty()) {
                blocks.getLast().putLine(line, ':');
              }
            });
    return blocks.stream()
        .map(
            block ->
                ItkEntry.of(
                    block.text("Transform"),
                    Numbers.of(block.word("Parameters")),
                    Numbers.of(block.word("FixedParameters"))))
        .toList();
  }
}
