package org.isophase.report;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.api.format.TextFile;

/** The names and colours of labels, as ITK-SNAP, FreeSurfer and 3D Slicer keep them. */
public record ColourTable(Map<BigInteger, Report.Structure> structures) {
  /** No names. */
  public static final ColourTable NONE = new ColourTable(Map.of());

  private static final String COLOUR = "(?<r>\\d{1,3})\\s+(?<g>\\d{1,3})\\s+(?<b>\\d{1,3})";
  private static final String VALUE = "(?<value>-?\\d{1,20})\\s+";

  /** Value, colour, opacity, two switches, and the name in quotes. */
  private static final Pattern SNAP =
      Pattern.compile(VALUE + COLOUR + "(?:\\s+[\\d.,]++){3}\\s+\"(?<name>.*)\"");

  /** Value, name, colour and opacity, and perhaps a tissue's type or a comment. */
  private static final Pattern FREESURFER =
      Pattern.compile(VALUE + "(?<name>\\S.*?)\\s++" + COLOUR + "(?:\\s+\\d+){0,2}\\s*(?:#.*)?");

  /** No line of a real table is longer, and the patterns are slow on those that are. */
  private static final int LONGEST_LINE = 1000;

  /** Reads a table in either layout. */
  public static ColourTable read(Path file, FormatContext context) throws InputException {
    List<String> lines = TextFile.read(file, context).lines().map(String::strip).toList();
    Map<BigInteger, Report.Structure> structures = new HashMap<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (!line.isEmpty() && !line.startsWith("#")) {
        Matcher entry = (line.endsWith("\"") ? SNAP : FREESURFER).matcher(line);
        if (line.length() > LONGEST_LINE || !entry.matches()) {
          throw refusal(file, "line " + (i + 1) + " is no label with a name and a colour");
        }
        int colour = 0;
        for (String part : List.of("r", "g", "b")) {
          colour = colour << 8 | Math.min(255, Integer.parseInt(entry.group(part)));
        }
        structures.put(
            new BigInteger(entry.group("value")),
            new Report.Structure(String.valueOf(entry.group("name")), colour));
      }
    }
    if (structures.isEmpty()) {
      throw refusal(file, "it names no label");
    }
    return new ColourTable(structures);
  }

  /** A label's name; empty if the table has none. */
  public String name(BigInteger value) {
    return structures.containsKey(value) ? structure(value).name() : "";
  }

  /** A label's name and colour, or else its number and the usual colour. */
  public Report.Structure structure(BigInteger value) {
    return structures.getOrDefault(value, Report.Structure.of(value.toString(), value.longValue()));
  }

  private static InputException refusal(Path file, String cause) {
    return new InputException(
        file, cause, "give ITK-SNAP's label descriptions, or a colour table of FreeSurfer");
  }
}
