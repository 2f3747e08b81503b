package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Builds a third party's bundle of one method, as its author's tools would. */
record Plugin(String name, String id, String constructor, String body, String imports) {
  private static final String SOURCE =
      """
      import org.isophase.api.*;
      import org.isophase.image.*;
      public class Method implements RegistrationService {
        public Method() { %s }
        public MethodDescription description() { return MethodDescription.builder("%s", "A <test>").build(); }
        public RegistrationResult register(RegistrationRequest request, Monitor monitor) { %s }
      }
      """;
  private static final String COMPONENT =
      """
      <scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.4.0" name="%s">
        <implementation class="%s"/>
        <service><provide interface="%s"/></service>
      </scr:component>
      """;

  /** A method with this body. */
  static Plugin of(String id, String body) {
    return new Plugin("test." + id, id, "", body, "");
  }

  /** A method that always returns the transform of this expression. */
  static Plugin returning(String id, String transform) {
    return of(id, "return RegistrationResult.of(" + transform + ", Evidence.NONE);");
  }

  Path writeInto(Path folder) throws IOException {
    Path work = Files.createTempDirectory(Files.createDirectories(folder), "work");
    Files.writeString(
        work.resolve("Method.java"), String.format(Locale.ROOT, SOURCE, constructor, id, body));
    return build(
        work,
        "Bundle-SymbolicName: "
            + name
            + "\nService-Component: method.xml\nImport-Package: org.isophase.api,org.isophase.image"
            + imports
            + "\n",
        Map.of("method.xml", component(name, "Method", "org.isophase.api.RegistrationService")),
        folder.resolve(name + ".jar"));
  }

  /** The description of a component that offers one service. */
  static String component(String name, String implementation, String service) {
    return String.format(Locale.ROOT, COMPONENT, name, implementation, service);
  }

  /** Compiles a folder of sources against the installation, and packs them with further texts. */
  static Path build(Path sources, String headers, Map<String, String> texts, Path jar)
      throws IOException {
    Path classes = Files.createTempDirectory(jar.getParent(), "classes");
    String path =
        Stream.of(
                files(Run.HOME.resolve("plugins")),
                files(Run.HOME.resolve("workbench")),
                List.of(Run.HOME.resolve("lib/equinox.jar"), System.getProperty("java.class.path")))
            .flatMap(List::stream)
            .map(Object::toString)
            .filter(file -> !file.matches(".*(swt.(cocoa|win32)|xml-apis)[^/]*"))
            .collect(Collectors.joining(File.pathSeparator));
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-cp", path, "-d", classes.toString()));
    files(sources).stream()
        .map(Path::toString)
        .filter(file -> file.endsWith(".java"))
        .forEach(arguments::add);
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, arguments.toArray(new String[0])));
    byte[] manifest =
        ("Manifest-Version: 1.0\nBundle-ManifestVersion: 2\n" + headers)
            .getBytes(StandardCharsets.UTF_8);
    try (var out =
        new JarOutputStream(
            Files.newOutputStream(jar), new Manifest(new ByteArrayInputStream(manifest)))) {
      for (Path file : files(classes)) {
        out.putNextEntry(new JarEntry(classes.relativize(file).toString()));
        Files.copy(file, out);
      }
      for (var text : texts.entrySet()) {
        out.putNextEntry(new JarEntry(text.getKey()));
        out.write(text.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return jar;
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile).sorted().toList();
    }
  }
}
