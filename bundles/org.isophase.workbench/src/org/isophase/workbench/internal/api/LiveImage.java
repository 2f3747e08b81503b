package org.isophase.workbench.internal.api;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.isophase.engine.ImageFile;
import org.isophase.image.ScalarImage;
import org.isophase.report.view.ColourMap;
import org.isophase.report.view.Layer;
import org.isophase.workbench.OpenImage;
import org.isophase.workbench.Role;
import org.isophase.workbench.internal.state.Microscopy;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Side;
import org.isophase.workbench.internal.widgets.Widgets;

/** One of the open images. */
record LiveImage(OpenWork work, Role role, Side side) implements OpenImage {
  private static final List<String> COLOURS = Widgets.names(ColourMap.values());

  @Override
  public ImageFile file() {
    return side.file();
  }

  @Override
  public double window() {
    return side.layer().window();
  }

  @Override
  public double level() {
    return side.layer().level();
  }

  @Override
  public void setRange(double window, double level) {
    if (window <= 0 || !Double.isFinite(window + level)) {
      throw new IllegalArgumentException("No range has the window " + window + " at " + level);
    }
    restyle(layer -> layer.windowed(window, level));
  }

  @Override
  public List<String> colours() {
    List<Layer> channels = side.layer().channels();
    return (channels.isEmpty() ? List.of(side.layer()) : channels)
        .stream().map(layer -> COLOURS.get(layer.colourMap().ordinal())).toList();
  }

  @Override
  public List<String> colourChoices() {
    return COLOURS;
  }

  @Override
  public void setColour(int channel, String name) {
    if (channel < 0 || channel >= colours().size() || !COLOURS.contains(name)) {
      throw new IllegalArgumentException("Channel " + channel + " cannot be shown as " + name);
    }
    ColourMap map = ColourMap.values()[COLOURS.indexOf(name)];
    restyle(
        layer -> layer.channels().isEmpty() ? layer.coloured(map) : layer.coloured(channel, map));
  }

  @Override
  public String channelName(int channel) {
    return Microscopy.channelName(file().image(), channel);
  }

  @Override
  public ScalarImage channelValues(int channel) {
    return side.layer().channels().get(channel).image();
  }

  @Override
  public double[] channelRange(int channel) {
    Layer own = side.layer().channels().get(channel);
    return new double[] {own.black(), own.white()};
  }

  @Override
  public void setChannelRange(int channel, double black, double white) {
    if (white <= black || !Double.isFinite(white - black)) {
      throw new IllegalArgumentException("No range runs from " + black + " to " + white);
    }
    restyle(
        layer -> {
          List<Layer> parts = new ArrayList<>(layer.channels());
          parts.set(channel, parts.get(channel).ranging(black, white));
          return new Layer(
              layer.image(), layer.black(), layer.white(), layer.colourMap(), List.copyOf(parts));
        });
  }

  private void restyle(UnaryOperator<Layer> change) {
    work.changes().make(() -> work.document().restyle(role, change));
  }
}
