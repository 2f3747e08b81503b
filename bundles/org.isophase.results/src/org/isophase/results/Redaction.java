package org.isophase.results;

import java.io.File;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Takes the folders above some files out of texts that people share, and leaves the names. */
public final class Redaction {

  private final Set<String> folders = new HashSet<>();
  private int longest;

  /** For files however a message may spell them: as given, in full, or with links resolved. */
  public Redaction(List<Path> files) {
    for (Path parent : files.stream().map(file -> file.resolveSibling("")).distinct().toList()) {
      Path whole = parent.toAbsolutePath();
      for (Path spelling :
          List.of(parent, parent.normalize(), whole, whole.normalize(), RealPaths.of(whole))) {
        for (Path folder = spelling;
            folder != null && folder.getFileName() != null;
            folder = folder.getParent()) {
          add(folder + File.separator);
          add(escaped(folder + File.separator));
        }
      }
    }
    folders.remove(File.separator);
  }

  /** A text without the folders. */
  public String apply(String text) {
    if (!text.contains(File.separator)) {
      return text;
    }
    StringBuilder kept = new StringBuilder();
    int at = 0;
    while (at < text.length()) {
      boolean begins = at == 0 || " \t\n\"'(;:,=".indexOf(text.charAt(at - 1)) >= 0;
      int end = begins ? folderEnd(text, at) : at;
      if (end < text.length()) {
        kept.append(text.charAt(end));
      }
      at = end + 1;
    }
    return kept.toString();
  }

  /** A page without the folders in its text. */
  String applyToPage(String html) {
    StringBuilder kept = new StringBuilder(html.length());
    // A page is nearly all pictures within tags, which a pattern would visit letter by letter.
    int at = 0;
    for (int tagEnd = html.indexOf('>'); tagEnd >= 0; tagEnd = html.indexOf('>', at)) {
      int next = html.indexOf('<', tagEnd);
      int end = next < 0 ? html.length() : next;
      kept.append(html.substring(at, tagEnd + 1)).append(apply(html.substring(tagEnd + 1, end)));
      at = end;
    }
    return kept.append(html.substring(at)).toString();
  }

  /** Where the longest of the folders ends that begins at a place; that place if none does. */
  private int folderEnd(String text, int start) {
    int found = start;
    for (int end = start + 1; end <= Math.min(text.length(), start + longest); end++) {
      if (text.charAt(end - 1) == File.separatorChar
          && folders.contains(text.substring(start, end))) {
        found = end;
      }
    }
    return found;
  }

  private void add(String folder) {
    folders.add(folder);
    longest = Math.max(longest, folder.length());
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
