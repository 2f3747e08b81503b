package org.isophase.format.dicom.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.isophase.api.Remedy;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.io.Damage;

/**
 * A series that a new object refers to, or takes its attributes from.
 *
 * @param header the complete attributes of its first file
 * @param places for each place along the normal, its pictures in the order of time
 */
record ReferencedSeries(Path path, Dataset header, List<List<Picture>> places) {
  /** A slice and its file. */
  record Picture(Slice slice, Instance instance) {
    /** An item that names it. */
    Attributes reference() {
      Attributes item = ReferencedSeries.reference(instance.sopClass(), instance.uid());
      return instance.picture().stored().frames() > 1
          ? item.numbers(Tag.REFERENCED_FRAME, slice.frame() + 1)
          : item;
    }
  }

  /** Empty unless a path is known, and is that of DICOM. An object without slices has no places. */
  static Optional<ReferencedSeries> of(Optional<Path> known, FormatContext context)
      throws IOException, InputException {
    if (!(known.orElse(null) instanceof Path path)
        || (Files.isDirectory(path)
            ? SeriesFinder.files(path).isEmpty()
            : !DicomFile.isDicom(DicomFile.head(path)))) {
      return Optional.empty();
    }
    var quiet = new FormatContext(context.workers());
    return Optional.of(
        Damage.guard(
            path,
            () -> {
              if (Regions.holds(DicomFile.head(path))) {
                return new ReferencedSeries(path, DicomFile.complete(path), List.of());
              }
              List<Instance> series = DicomFormat.chosen(path, quiet);
              Map<Slice, Picture> pictures = new IdentityHashMap<>();
              series.forEach(
                  instance ->
                      instance
                          .slices()
                          .forEach(slice -> pictures.put(slice, new Picture(slice, instance))));
              List<List<Picture>> places =
                  SliceStack.of(series, path, quiet).places().stream()
                      .map(
                          place ->
                              place.stream()
                                  .map(slice -> Objects.requireNonNull(pictures.get(slice)))
                                  .toList())
                      .toList();
              return new ReferencedSeries(
                  path, DicomFile.complete(places.getFirst().getFirst().instance.file()), places);
            }));
  }

  /** The series of an image that an object cannot do without, which users name with an option. */
  static ReferencedSeries required(
      Optional<Path> path, String option, Path output, FormatContext context)
      throws IOException, InputException {
    return of(path, context)
        .filter(series -> !series.places.isEmpty() && series.header.has(Tag.FRAME_OF_REFERENCE))
        .orElseThrow(
            () ->
                new InputException(
                    output.getFileName(),
                    "it must refer to a DICOM series that has a frame of reference, and none is"
                        + " known",
                    Remedy.of("name the series").with(option)));
  }

  static Attributes reference(String sopClass, String instance) {
    return new Attributes()
        .uid(Tag.REFERENCED_CLASS, sopClass)
        .uid(Tag.REFERENCED_INSTANCE, instance);
  }

  String frameOfReference() {
    return header.text(Tag.FRAME_OF_REFERENCE);
  }

  /** An item for each of its files. */
  List<Attributes> references() {
    return places.stream()
        .flatMap(List::stream)
        .map(picture -> List.of(picture.instance.sopClass(), picture.instance.uid()))
        .distinct()
        .map(uids -> reference(uids.getFirst(), uids.getLast()))
        .toList();
  }

  /**
   * Refuses to put the data of another patient into this one's study. The message names neither.
   */
  void checkPatient(Dataset other, FormatContext context) throws InputException {
    Tag key =
        header.has(Tag.PATIENT_ID) || other.has(Tag.PATIENT_ID) ? Tag.PATIENT_ID : Tag.PATIENT_NAME;
    if (!header.words(key, header).equals(other.words(key, other))
        && !context.provenance().mixesPatients()) {
      throw new InputException(
          path,
          "it is of another patient than the DICOM that is moved onto it",
          Remedy.of("check the files").or("say that this is meant").with("mix-patients"));
    }
  }
}
