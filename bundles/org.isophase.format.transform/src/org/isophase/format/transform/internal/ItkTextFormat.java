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
@Component(name = "org.isophase.format.transform.itk", service = TransformFormat.class)
public final class ItkTextFormat extends ItkFormat {
  /** Makes the service. */
  public ItkTextFormat() {
    super("ITK text transform", List.of("itk", "tfm"), ".tfm", ".txt");
  }

  @Override
  public boolean recognises(Path file, byte[] head) {
    return TextFile.decode(head).toLowerCase(Locale.ROOT).contains("insight transform file");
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

  @Override
  List<ItkEntry> entries(Path file, FormatContext context) throws InputException, IOException {
    List<HeaderFields> blocks = new ArrayList<>();
    for (String line : TextFile.read(file, context).lines().toList()) {
      if (line.strip().matches("(?is)transform\\s*:.*")) {
        Damage.unless(blocks.size() < 100_000, "it lists absurdly many transforms");
        blocks.add(new HeaderFields());
      }
      if (!blocks.isEmpty()) {
        blocks.getLast().putLine(line, ':');
      }
    }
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
