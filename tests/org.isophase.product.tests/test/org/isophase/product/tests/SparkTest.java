package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.ScalarImage;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A master and two workers of Spark's own, as processes on loopback. If ISOPHASE_TEST_SPARK names
 * an installed Spark, its scripts start them and submit the jobs; otherwise the module's jars do.
 */
class SparkTest {
  private static final Path MODULE = Run.CHECKOUT.resolve("spark/target/module");
  private static final Optional<Path> INSTALLED =
      Optional.ofNullable(System.getenv("ISOPHASE_TEST_SPARK")).map(Path::of);
  private static final int ROWS = 6;
  private static final String LOCK = "org.apache.spark.ui.JWSFilter";

  @TempDir static Path folder;
  private static final List<Process> STARTED = new ArrayList<>();
  private static final List<Process> WORKERS = new ArrayList<>();
  private static String master = "";

  @BeforeAll
  static void startMaster() throws Exception {
    assumeTrue(Files.exists(MODULE.resolve("isophase-spark.jar")), "the Spark module is not built");
    Plugin.returning("guess", "AffineTransform.translation(2, 0)")
        .writeInto(folder.resolve("dropins"));
    daemon("master", "master.Master", "--port", "0");
    master = awaitLog("master", "spark://127\\.0\\.0\\.1:[1-9]\\d*");
  }

  @AfterAll
  static void stopAll() throws InterruptedException {
    for (Process process : STARTED) {
      List<ProcessHandle> below = process.descendants().toList();
      process.destroyForcibly().waitFor();
      below.forEach(ProcessHandle::destroyForcibly);
    }
  }

  @Test
  void aBatchEqualsTheLocalOneThoughAWorkerIsKilled() throws Exception {
    Pairs.write(folder, ROWS);
    String options = "batch pairs.csv --method guess,intensity -o ";
    Run.of(command(options + "local")).succeeds();
    runOnCluster(INSTALLED.isEmpty() ? onCluster(options + "spark") : submittedBatch(), true);
    Pairs.assertSame(folder.resolve("local"), folder.resolve("spark"), ROWS);
  }

  @Test
  void aMosaicHasTheLocalBytesThoughAWorkerIsKilled() throws Exception {
    writeTiles(Files.createDirectories(folder.resolve("tiles")));
    Run.of(command("stitch tiles -o mosaic-local")).succeeds();
    runOnCluster(onCluster("stitch tiles -o mosaic-spark"), true);
    assertSameFiles("mosaic-local", "mosaic-spark");
    assertTrue(Files.exists(folder.resolve("mosaic-spark/stitched.ome.zarr/.zattrs")));
  }

  @Test
  void aTemplateEqualsTheLocalOne() throws Exception {
    Grid grid = Grid.of(96, 96);
    for (int k = 0; k < 3; k++) {
      ScalarImage head =
          Phantom.head(2, 96, 1).moved(Trials.motion(grid, 5 * k, k, k)).on(grid, 0.005, k);
      Scans.write(
          Files.createDirectories(folder.resolve("group")).resolve(k + ".nii"),
          Image.of(head, PixelType.FLOAT32, Workers.SERIAL));
    }
    Run.of(command("template group --model rigid -o template-local")).succeeds();
    runOnCluster(onCluster("template group --model rigid -o template-spark"), false);
    assertEquals(
        -1,
        Files.mismatch(
            folder.resolve("template-local/template.nii.gz"),
            folder.resolve("template-spark/template.nii.gz")));
  }

  @Test
  void aStackAndAMergeHaveTheLocalBytes() throws Exception {
    Grid grid = Grid.of(96, 96);
    for (int k = 0; k < 2; k++) {
      Scans.write(
          Files.createDirectories(folder.resolve("cut")).resolve(k + ".nii"),
          Phantom.head(2, 96, 1).moved(Trials.motion(grid, 9 * k, k, k)).on(grid, 0.005, k));
    }
    for (String job : List.of("stack cut", "merge cut/0.nii cut/1.nii")) {
      String name = job.split(" ")[0];
      String options = job + " --format zarr -o " + name;
      Run.of(command(options + "-local")).succeeds();
      runOnCluster(onCluster(options + "-spark"), false);
      assertSameFiles(name + "-local", name + "-spark");
    }
  }

  /** Two rows of ten tiles of noise, which make two shards of links and two of blocks. */
  private static void writeTiles(Path tiles) throws IOException {
    var scene = new BufferedImage(820, 180, BufferedImage.TYPE_BYTE_GRAY);
    int[] values = new Random(1).ints(820 * 180, 50, 200).toArray();
    scene.getRaster().setPixels(0, 0, 820, 180, values);
    var list = new StringBuilder("dim = 2\n");
    for (int i = 0; i < 20; i++) {
      int x = i % 10 * 78;
      int y = i / 10 * 75;
      BufferedImage tile = scene.getSubimage(x + i % 3, y + i % 4, 100, 100);
      ImageIO.write(tile, "png", tiles.resolve(i + ".png").toFile());
      list.append(i + ".png; ; (" + x + ", " + y + ")\n");
    }
    Files.writeString(tiles.resolve("TileConfiguration.txt"), list);
  }

  private static void assertSameFiles(String expected, String found) throws IOException {
    List<Path> files = filesIn(folder.resolve(expected));
    assertEquals(files, filesIn(folder.resolve(found)));
    for (Path file : files) {
      assertEquals(
          -1,
          Files.mismatch(
              folder.resolve(expected).resolve(file), folder.resolve(found).resolve(file)),
          file.toString());
    }
  }

  private static List<Path> filesIn(Path root) throws IOException {
    try (Stream<Path> all = Files.walk(root)) {
      return all.filter(Files::isRegularFile).map(root::relativize).sorted().toList();
    }
  }

  /** Runs a command on two workers. One may die, with its executor, while it is running a shard. */
  private static void runOnCluster(ProcessBuilder command, boolean killing) throws Exception {
    while (WORKERS.size() < 2) {
      String name = "worker" + STARTED.size();
      String work = folder.resolve(name).toString();
      WORKERS.add(
          daemon(
              name, "worker.Worker", "--cores", "1", "--memory", "1g", "--work-dir", work, master));
      awaitLog(name, "Successfully registered");
    }
    Path log = folder.resolve("job.log");
    Process job = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    STARTED.add(job);
    if (killing) {
      Optional<Process> victim = Optional.empty();
      while (job.isAlive() && victim.isEmpty()) {
        Thread.sleep(20);
        victim = WORKERS.stream().filter(SparkTest::runsAShard).findFirst();
      }
      assertTrue(victim.isPresent(), Files.readString(log));
      WORKERS.remove(victim.get());
      List<ProcessHandle> executors = victim.get().children().toList();
      victim.get().destroyForcibly();
      executors.forEach(ProcessHandle::destroyForcibly);
    }
    assertTrue(job.waitFor(5, TimeUnit.MINUTES));
    assertEquals(0, job.exitValue(), Files.readString(log));
  }

  private static boolean runsAShard(Process worker) {
    return worker
        .descendants()
        .anyMatch(child -> child.info().commandLine().orElse("").contains("isophase.home"));
  }

  private static ProcessBuilder command(String line) {
    return placed(Run.command(folder, List.of(line.split(" "))));
  }

  private static ProcessBuilder onCluster(String line) {
    return command(line + " --spark " + master);
  }

  /** The manual's way to submit a batch without {@code --spark}. */
  private static ProcessBuilder submittedBatch() {
    var words = new ArrayList<>(List.of(script("spark-submit"), "--master", master));
    words.addAll(List.of("--conf", "spark.ui.enabled=false"));
    words.addAll(List.of(MODULE + "/isophase-spark.jar", Run.HOME + "/bin/isophase"));
    words.addAll(
        List.of(folder + "/pairs.csv", "--method", "guess,intensity", "-o", folder + "/spark"));
    return placed(new ProcessBuilder(words).directory(folder.toFile()));
  }

  private static String script(String name) {
    return INSTALLED.map(home -> home.resolve("bin").resolve(name).toString()).orElse("");
  }

  private static ProcessBuilder placed(ProcessBuilder command) {
    command
        .environment()
        .putAll(
            Map.of(
                "ISOPHASE_SPARK",
                MODULE.toString(),
                "ISOPHASE_DROPINS",
                "dropins",
                "ISOPHASE_SPARK_SUBMIT",
                script("spark-submit"),
                "SPARK_HOME",
                INSTALLED.orElse(MODULE).toString(),
                "SPARK_SCALA_VERSION",
                "2.13",
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "SPARK_LOCAL_DIRS",
                folder.toString(),
                "JAVA_HOME",
                System.getProperty("java.home")));
    return command;
  }

  private static Process daemon(String name, String type, String... arguments) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> words =
        new ArrayList<>(
            INSTALLED.isEmpty()
                ? List.of(java, "-Xmx256m", "-cp", MODULE + "/jars/*")
                : List.of(script("spark-class")));
    List<String> options =
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-Dspark.master.rest.enabled=false",
            // These daemons always open a port for their pages. A key that nobody keeps shuts
            // them.
            "-Dspark.ui.filters=" + LOCK,
            "-Dspark." + LOCK + ".param.secretKey=" + key());
    words.addAll(INSTALLED.isEmpty() ? options : List.of());
    words.addAll(
        List.of("org.apache.spark.deploy." + type, "--host", "127.0.0.1", "--webui-port", "0"));
    words.addAll(List.of(arguments));
    ProcessBuilder daemon = placed(new ProcessBuilder(words));
    daemon.environment().put("SPARK_DAEMON_JAVA_OPTS", String.join(" ", options));
    STARTED.add(
        daemon
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve(name + ".log").toFile())
            .start());
    return STARTED.getLast();
  }

  private static String key() {
    byte[] key = new byte[33];
    new SecureRandom().nextBytes(key);
    return Base64.getUrlEncoder().encodeToString(key);
  }

  private static String awaitLog(String name, String pattern) throws Exception {
    for (int tries = 0; ; tries++) {
      String log = Files.readString(folder.resolve(name + ".log"));
      Matcher found = Pattern.compile(pattern).matcher(log);
      if (found.find()) {
        return found.group();
      }
      assertTrue(tries < 600 && STARTED.getLast().isAlive(), log);
      Thread.sleep(100);
    }
  }
}
