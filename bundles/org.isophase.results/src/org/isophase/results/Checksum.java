package org.isophase.results;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import org.isophase.api.format.InputException;

/** Tells inputs apart by their content. */
public final class Checksum {
  private Checksum() {}

  /** The SHA-256 of those files that exist, one after the other. */
  public static String of(List<Path> parts) throws InputException {
    MessageDigest digest = digest();
    byte[] buffer = new byte[1 << 18];
    for (Path part : parts.stream().filter(Files::isRegularFile).toList()) {
      try (InputStream in = Files.newInputStream(part)) {
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
          digest.update(buffer, 0, count);
        }
      } catch (IOException e) {
        throw InputException.reading(part, e);
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /** The SHA-256 of a text. */
  public static String of(String text) {
    return HexFormat.of().formatHex(digest().digest(text.getBytes(StandardCharsets.UTF_8)));
  }

  private static MessageDigest digest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }
}
