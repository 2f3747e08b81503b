package org.isophase.product.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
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
        <implementation class="Method"/>
        <service><provide interface="org.isophase.api.RegistrationService"/></service>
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
    Path source =
        Files.writeString(
            work.resolve("Method.java"), String.format(Locale.ROOT, SOURCE, constructor, id, body));
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, "-proc:none", source.toString()));
    String headers =
        "Manifest-Version: 1.0\nBundle-ManifestVersion: 2\nBundle-SymbolicName: "
            + name
            + "\nService-Component: method.xml\nImport-Package: org.isophase.api,org.isophase.image"
            + imports
            + "\n";
    Path jar = folder.resolve(name + ".jar");
    try (var out =
        new JarOutputStream(
            Files.newOutputStream(jar),
            new Manifest(new ByteArrayInputStream(headers.getBytes(StandardCharsets.UTF_8))))) {
      out.putNextEntry(new JarEntry("Method.class"));
      Files.copy(work.resolve("Method.class"), out);
      out.putNextEntry(new JarEntry("method.xml"));
      out.write(String.format(Locale.ROOT, COMPONENT, name).getBytes(StandardCharsets.UTF_8));
    }
    return jar;
  }
}
