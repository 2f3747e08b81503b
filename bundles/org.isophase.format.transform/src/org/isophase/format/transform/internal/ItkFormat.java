package org.isophase.format.transform.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TransformFormat;
import org.isophase.image.AffineTransform;
import org.isophase.image.Transform;
import org.isophase.io.Damage;
import org.isophase.io.NamedFormat;

/** A file of ITK's transforms. Its formats differ only in how they store the entries. */
abstract class ItkFormat extends NamedFormat implements TransformFormat {
  ItkFormat(String name, List<String> ids, String... extensions) {
    super(name, ids, extensions);
  }

  /** The file's entries, in their order. */
  abstract List<ItkEntry> entries(Path file, FormatContext context)
      throws InputException, IOException;

  @Override
  public Transform read(Path file, FormatContext context) throws InputException, IOException {
    List<Transform> all = readAll(file, context);
    if (all.size() > 1) {
      throw new InputException(
          file,
          "it lists " + all.size() + " separate transforms",
          "apply it to a series of as many frames, keep only one, or put a CompositeTransform"
              + " first");
    }
    return all.getFirst();
  }

  @Override
  public List<Transform> readAll(Path file, FormatContext context)
      throws InputException, IOException {
    return Damage.guard(file, () -> ItkEntry.all(entries(file, context), context.workers()));
  }

  @Override
  public boolean canWrite(Transform fixedToMoving) {
    return fixedToMoving instanceof AffineTransform;
  }
}
