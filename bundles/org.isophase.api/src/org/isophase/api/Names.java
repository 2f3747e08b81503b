package org.isophase.api;

import java.util.regex.Pattern;

/**
 * Ids and keys are typed as {@code ID.KEY=VALUE} and go unquoted into completion scripts, so their
 * alphabet is small.
 */
public final class Names {
  private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9-]*");

  private Names() {}

  /** The name, which is refused unless it fits the alphabet. */
  public static String checked(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "A name has lower-case letters, digits and hyphens, got '" + name + "'");
    }
    return name;
  }
}
