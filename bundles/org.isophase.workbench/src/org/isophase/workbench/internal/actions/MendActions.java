package org.isophase.workbench.internal.actions;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Region;
import org.isophase.image.Vectors;
import org.isophase.results.ParsedJson;
import org.isophase.results.StoredResult;
import org.isophase.results.job.JobContext;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.Mending;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Side;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.state.Viewpoint;
import org.isophase.workbench.internal.stored.Assembly;
import org.isophase.workbench.internal.stored.InputFinder;
import org.isophase.workbench.internal.widgets.FieldNames;

/** Goes through the seams of a mosaic or a stack, and has it linked again. */
public record MendActions(OpenWork work, Tasks tasks, Installed installed) {
  private static final String MENDED = "-mended";

  /** Whether there is a seam to go to. */
  public boolean canStep() {
    return work.document().mending().filter(own -> !own.assembly().seams().isEmpty()).isPresent();
  }

  /** Shows the next worst seam, or the one before. */
  public void step(int places) {
    Mending mending = mending();
    List<Assembly.Seam> seams = mending.assembly().seams();
    int index = work.viewing().nextDoubt(places, seams.size());
    Assembly.Seam seam = seams.get(index);
    Viewpoint camera = work.viewing().camera();
    if (mending.assembly().stack()) {
      camera.setCursor(mending.inSection(seam.piece(), camera.cursor()));
    } else {
      double[] size = mending.assembly().pieces().get(seam.piece()).size();
      Region all = work.document().ground().orElseThrow().file().blocks().grid().region();
      // A doubtful tile is seen with its neighbours.
      double tiles = seam.piece() == seam.partner() ? 2 : 1;
      camera.fit();
      camera.closeIn(
          Vectors.times(
              Vectors.plus(mending.centre(seam.piece()), mending.centre(seam.partner())), 0.5),
          Math.max(all.length(0) / size[0], all.length(1) / size[1]) / tiles);
    }
    select(
        seam.piece(),
        Optional.of(seam),
        (index + 1) + " of " + seams.size() + ": " + FieldNames.reworded(seam.finding()));
  }

  /** Takes a piece in hand, and says something of it. A tile's own pixels are read. */
  public void select(int piece, Optional<Assembly.Seam> seam, String remark) {
    Mending mending = mending();
    mending.select(piece, seam);
    tasks.say(remark);
    if (tasks.running().equals(Optional.of(ProjectActions.OPENING)) && !mending.hasPixels(piece)) {
      tasks.stop();
    }
    if (!mending.assembly().stack() && !mending.hasPixels(piece) && !tasks.isBusy()) {
      StoredResult result = result();
      tasks.start(
          ProjectActions.OPENING,
          true,
          session -> readTile(result, mending.assembly(), piece, session),
          tile -> {
            tile.ifPresent(side -> mending.setPixels(piece, side));
            tasks.say(
                remark
                    + (tile.isPresent()
                        ? ""
                        : " The tile's file has moved or changed, so only its outline shows."));
          });
    }
  }

  /** Turns the section under the crosshair face down, or up again. */
  public void turnOver() {
    double[] middle = work.document().ground().orElseThrow().grid().centre();
    mending()
        .move(
            mending().sectionAt(work.viewing().camera().cursor()),
            AffineTransform.scaling(-1, 1, 1).taking(middle, middle));
  }

  /**
   * Offers the job's form with the inputs and the options of the result, and the present places as
   * its start.
   */
  public void relink() {
    Mending mending = mending();
    StoredResult result = result();
    List<AffineTransform> poses = mending.poses();
    installed
        .job(result.job())
        .ifPresent(
            job ->
                tasks.start(
                    ProjectActions.OPENING,
                    true,
                    session -> values(result, mending.assembly(), poses, session),
                    values ->
                        new JobActions(work, tasks, installed)
                            .ask(job, List.of(), values, mending::markLinked)));
  }

  private static Map<String, String> values(
      StoredResult result, Assembly assembly, List<AffineTransform> poses, JobContext session)
      throws InputException {
    Map<String, String> values = new HashMap<>();
    Optional<Path> first = find(result, 0, session);
    first
        .map(file -> result.summary().objects("inputs").size() > 1 ? file.getParent() : file)
        .ifPresent(
            source -> values.put(assembly.stack() ? "sections" : "tiles", source.toString()));
    List<Path> folders =
        Stream.concat(first.map(Path::getParent).stream(), result.inputFolders().stream()).toList();
    ParsedJson options = result.summary().object("options");
    for (String key : options.names()) {
      // A result keeps only the names of files.
      Optional<String> file =
          folders.stream()
              .map(folder -> new File(folder.toFile(), options.text(key)))
              .filter(found -> key.matches("tiles|sections|shading") && found.isFile())
              .findFirst()
              .map(File::toString);
      file.ifPresentOrElse(
          path -> values.put(key, path), () -> values.putIfAbsent(key, options.text(key)));
    }
    values.put(
        "output", result.folder() + (result.folder().toString().endsWith(MENDED) ? "" : MENDED));
    try {
      Path table = Files.createTempFile("isophase-start-", ".csv");
      table.toFile().deleteOnExit();
      assembly.write(poses, table);
      values.put("start", table.toString());
    } catch (IOException e) {
      throw new InputException(
          "The folder for temporary files",
          "it cannot be written (" + e.getMessage() + ")",
          "make room in it");
    }
    return values;
  }

  private static Optional<Side> readTile(
      StoredResult result, Assembly assembly, int tile, JobContext session) throws InputException {
    List<String> names =
        result.summary().objects("inputs").stream().map(input -> input.text("name")).toList();
    Matcher parts =
        Pattern.compile("(?s)(?:.*/)?(.*)#(\\d{1,9})").matcher(assembly.pieces().get(tile).name());
    boolean shared = names.size() < assembly.pieces().size() && parts.matches();
    Optional<Path> file = find(result, shared ? names.indexOf(parts.group(1)) : tile, session);
    return file.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Side.read(
                file.get(),
                shared ? Optional.of(Integer.valueOf(parts.group(2))) : Optional.empty(),
                session));
  }

  private static Optional<Path> find(StoredResult result, int index, JobContext session) {
    List<ParsedJson> inputs = result.summary().objects("inputs");
    return index < 0 || index >= inputs.size()
        ? Optional.empty()
        : new InputFinder(result, List.of(), session.formats())
            .find(
                new StoredResult.Input(
                    "",
                    inputs.get(index).text("name"),
                    inputs.get(index).text("sha256"),
                    Optional.empty()));
  }

  private Mending mending() {
    return work.document().mending().orElseThrow();
  }

  private StoredResult result() {
    return work.document().origin().orElseThrow().result();
  }
}
