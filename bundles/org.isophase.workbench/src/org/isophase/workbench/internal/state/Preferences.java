package org.isophase.workbench.internal.state;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.swt.widgets.Display;
import org.isophase.results.UserFiles;
import org.isophase.workbench.internal.widgets.Theme;

/**
 * What the user has chosen for every window.
 *
 * @param rate the frames a second at which a series plays
 * @param brush the brush's radius in pixels of the screen
 */
public record Preferences(Theme theme, int rate, int brush, boolean crosshair) {
  /** The greatest rate, and the greatest brush. */
  public static final int MOST = 120;

  private static final String FILE = "preferences.txt";

  /** The saved preferences. What is missing or spoilt has its default. */
  static Preferences load() {
    Map<String, String> saved = new HashMap<>();
    UserFiles.read(FILE).stream()
        .map(line -> line.split("=", 2))
        .filter(pair -> pair.length == 2)
        .forEach(pair -> saved.put(pair[0].strip(), pair[1].strip()));
    return new Preferences(
        Stream.of(Theme.values())
            .filter(known -> known.name().equalsIgnoreCase(saved.get("theme")))
            .findFirst()
            .orElse(Display.isSystemDarkTheme() ? Theme.DARK : Theme.LIGHT),
        number(saved.getOrDefault("rate", ""), 10),
        number(saved.getOrDefault("brush", ""), 16),
        !"false".equals(saved.get("crosshair")));
  }

  void save() {
    UserFiles.write(
        FILE,
        List.of(
            "theme=" + theme.name().toLowerCase(Locale.ROOT),
            "rate=" + rate,
            "brush=" + brush,
            "crosshair=" + crosshair));
  }

  private static int number(String text, int usual) {
    return text.matches("\\d{1,9}") ? Math.clamp(Integer.parseInt(text), 1, MOST) : usual;
  }
}
