package org.isophase.workbench.internal.project;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.image.DisplacementField;
import org.isophase.image.Grid;
import org.isophase.image.PixelType;
import org.isophase.image.PointPairs;
import org.isophase.image.Samples;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.results.Output;
import org.isophase.results.PairFiles;
import org.isophase.results.ResultFolder;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;
import org.jspecify.annotations.Nullable;

/** A project as one ZIP file, which a single move replaces. */
public final class ProjectFile {
  private static final String INDEX = "project.json";
  private static final String UNCERTAINTY = "uncertainty";
  private static final int MAX_TEXT_BYTES = 32 << 20;
  private static final Gson GSON =
      new GsonBuilder()
          .registerTypeAdapter(double.class, new Gaps())
          .registerTypeAdapter(Double.class, new Gaps())
          .create();

  private ProjectFile() {}

  /** Saves a project, over an earlier file of that name. */
  public static void write(Project project, Path file, JobContext context) throws InputException {
    List<Path> inputs = List.of(project.fixed().path(), project.moving().path());
    Output.replace(file, inputs, context, staged -> pack(project, staged, folderOf(file)));
  }

  /** Opens a project. Its images are not read, and may have moved. */
  public static Project read(Path file, FormatContext context) throws InputException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      JsonObject index = JsonParser.parseString(text(zip, INDEX)).getAsJsonObject();
      if (index.get("format").getAsInt() > ProjectJson.FORMAT) {
        throw new InputException(file, "a later version of Isophase saved it", "update Isophase");
      }
      ProjectJson stored = Objects.requireNonNull(GSON.fromJson(index, ProjectJson.class));
      List<Run> runs = new ArrayList<>();
      for (ProjectJson.Result result : stored.runs()) {
        String folder = folderOf(runs.size());
        Transform found = result.fixedToMoving().transform();
        if (result.field() instanceof ProjectJson.Field field) {
          Grid grid = field.grid();
          context.checkSize(file, grid.shape().size(), 2 * grid.dimension(), PixelType.FLOAT32);
          float[][] steps = new float[grid.dimension()][];
          for (int axis = 0; axis < steps.length; axis++) {
            steps[axis] = floats(zip, folder + "steps-" + axis, grid);
          }
          found = new DisplacementField(grid, steps, result.fixedToMoving().transform());
        }
        Optional<ScalarImage> uncertainty = Optional.empty();
        if (result.uncertainty() instanceof ProjectJson.Field map) {
          context.checkSize(file, map.grid().shape().size(), 2, PixelType.FLOAT32);
          uncertainty =
              Optional.of(
                  new ScalarImage(map.grid(), floats(zip, folder + UNCERTAINTY, map.grid())));
        }
        runs.add(
            result.run(
                found,
                uncertainty,
                masks(zip, folder, result.masks()),
                text(zip, folder + ResultFolder.SUMMARY),
                text(zip, folder + ResultFolder.REPORT)));
      }
      Start start = stored.start(masks(zip, "", stored.masks()));
      return new Project(
          stored.fixed().in(folderOf(file)),
          stored.moving().in(folderOf(file)),
          start,
          List.copyOf(runs));
    } catch (ZipException | EOFException | RuntimeException _) {
      throw new InputException(
          file, "it is damaged, or no Isophase project", "open another copy of it");
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  private static void pack(Project project, Path file, Path folder) throws IOException {
    PointPairs landmarks = project.start().landmarks(3);
    ProjectJson stored =
        new ProjectJson(
            ProjectJson.FORMAT,
            Engine.version(),
            ProjectJson.Source.of(project.fixed(), folder),
            ProjectJson.Source.of(project.moving(), folder),
            ProjectJson.Matrix.of(project.start().fixedToMoving()),
            landmarks.fixed(),
            landmarks.moving(),
            project.runs().stream().map(ProjectJson.Result::of).toList(),
            ProjectJson.Field.of(project.start().masks()),
            project.start().marks().stream().map(ProjectJson.Mark::of).toList(),
            project.start().fit().orElse(null) instanceof Start.Fit fit
                ? ProjectJson.Fit.of(fit)
                : null);
    try (var zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      zip.setLevel(Deflater.BEST_SPEED);
      put(zip, INDEX, GSON.toJson(stored).getBytes(StandardCharsets.UTF_8));
      put(zip, "", project.start().masks());
      for (int i = 0; i < project.runs().size(); i++) {
        Run run = project.runs().get(i);
        put(zip, folderOf(i), run.recipe().masks());
        if (run.uncertainty().isPresent()) {
          put(zip, folderOf(i) + UNCERTAINTY, run.uncertainty().get().values());
        }
        put(
            zip,
            folderOf(i) + ResultFolder.SUMMARY,
            run.summary().getBytes(StandardCharsets.UTF_8));
        put(zip, folderOf(i) + ResultFolder.REPORT, run.report().getBytes(StandardCharsets.UTF_8));
        if (run.fixedToMoving() instanceof DisplacementField field) {
          for (int axis = 0; axis < field.dimension(); axis++) {
            put(zip, folderOf(i) + "steps-" + axis, field.steps(axis));
          }
        }
      }
    }
  }

  private static void put(ZipOutputStream zip, String folder, Map<PairFiles.Role, DrawnMask> masks)
      throws IOException {
    for (var mask : new TreeMap<>(masks).entrySet()) {
      put(zip, folder + mask.getKey(), mask.getValue().voxels().toByteArray());
    }
  }

  private static Map<PairFiles.Role, DrawnMask> masks(
      ZipFile zip, String folder, @Nullable Map<String, ProjectJson.Field> grids)
      throws IOException {
    Map<PairFiles.Role, DrawnMask> masks = new HashMap<>();
    for (PairFiles.Role role : Recipe.MASKS) {
      if (grids != null && grids.get(role.toString()) instanceof ProjectJson.Field field) {
        Grid grid = field.grid();
        BitSet voxels =
            BitSet.valueOf(bytes(zip, folder + role, Math.ceilDiv(grid.shape().size(), 8)));
        masks.put(role, new DrawnMask(grid, voxels.get(0, grid.shape().size())));
      }
    }
    return Map.copyOf(masks);
  }

  private static void put(ZipOutputStream zip, String name, float[] values) throws IOException {
    put(zip, name, Samples.of(PixelType.FLOAT32, values, Workers.SERIAL).bytes());
  }

  private static float[] floats(ZipFile zip, String name, Grid grid) throws IOException {
    return new Samples(PixelType.FLOAT32, bytes(zip, name, 4 * grid.shape().size()))
        .toFloats(1, 0, Workers.SERIAL);
  }

  private static String folderOf(int run) {
    return "runs/" + (run + 1) + "/";
  }

  /** With links resolved, since ".." leads out of the real folder. */
  private static Path folderOf(Path file) throws IOException {
    return file.toAbsolutePath().getParent().toRealPath();
  }

  private static void put(ZipOutputStream zip, String name, byte[] content) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(content);
  }

  private static String text(ZipFile zip, String name) throws IOException {
    return new String(bytes(zip, name, MAX_TEXT_BYTES), StandardCharsets.UTF_8);
  }

  private static byte[] bytes(ZipFile zip, String name, int most) throws IOException {
    ZipEntry entry = Objects.requireNonNull(zip.getEntry(name));
    try (InputStream in = zip.getInputStream(entry)) {
      byte[] bytes = in.readNBytes(most);
      CRC32 checksum = new CRC32();
      checksum.update(bytes);
      if (checksum.getValue() != entry.getCrc()) {
        throw new ZipException(name);
      }
      return bytes;
    }
  }

  /** JSON has no NaN, so null stands for it. */
  private static final class Gaps extends TypeAdapter<Double> {
    @Override
    public void write(@Nullable JsonWriter json, @Nullable Double value) throws IOException {
      Objects.requireNonNull(json)
          .value(value != null && Double.isFinite(value) ? value : (Number) null);
    }

    @Override
    public Double read(@Nullable JsonReader reader) throws IOException {
      JsonReader json = Objects.requireNonNull(reader);
      if (json.peek() != JsonToken.NULL) {
        return json.nextDouble();
      }
      json.nextNull();
      return Double.NaN;
    }
  }
}
