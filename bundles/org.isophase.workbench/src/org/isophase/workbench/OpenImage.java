package org.isophase.workbench;

import java.util.List;
import org.isophase.engine.ImageFile;
import org.isophase.image.ScalarImage;
import org.osgi.annotation.versioning.ProviderType;

/**
 * An open image, and how it was shown when this was asked for. A change goes to the image that has
 * its role at the time, and shows in the next {@link Workspace#image}.
 */
@ProviderType
public interface OpenImage {
  /**
   * The file, with all its channels and frames and in its own dimension. Of an image beyond memory
   * it holds the overview, and {@link ImageFile#full} reads the rest.
   */
  ImageFile file();

  /** The width of the range of values that is shown. */
  double window();

  /** The middle of that range. */
  double level();

  /**
   * Shows another range.
   *
   * @throws IllegalArgumentException unless both are finite and the window is positive
   */
  void setRange(double window, double level);

  /** The name of each channel's colour map. A grey image has one channel. */
  List<String> colours();

  /** The names that a channel's colour map can have. */
  List<String> colourChoices();

  /**
   * Shows a channel in another colour map.
   *
   * @throws IllegalArgumentException if there is no such channel or colour map
   */
  void setColour(int channel, String name);

  /** What the file calls a channel of an image that has several, or else its number. */
  String channelName(int channel);

  /** The values of such a channel in the present frame. */
  ScalarImage channelValues(int channel);

  /** The values that such a channel shows as black and in its full colour. */
  double[] channelRange(int channel);

  /**
   * Shows another range of such a channel.
   *
   * @throws IllegalArgumentException unless both ends are finite and in order
   */
  void setChannelRange(int channel, double black, double white);
}
