package org.isophase.workbench.internal.commands;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.e4.core.commands.EHandlerService;
import org.eclipse.e4.core.services.events.IEventBroker;
import org.eclipse.e4.ui.model.application.MApplication;
import org.eclipse.e4.ui.model.application.commands.MCommand;
import org.eclipse.e4.ui.model.application.ui.basic.MPart;
import org.eclipse.e4.ui.model.application.ui.basic.MWindow;
import org.eclipse.e4.ui.model.application.ui.menu.MDirectMenuItem;
import org.eclipse.e4.ui.model.application.ui.menu.MHandledItem;
import org.eclipse.e4.ui.model.application.ui.menu.MMenu;
import org.eclipse.e4.ui.model.application.ui.menu.MMenuElement;
import org.eclipse.e4.ui.services.EContextService;
import org.eclipse.e4.ui.services.IServiceConstants;
import org.eclipse.e4.ui.workbench.IWorkbench;
import org.eclipse.e4.ui.workbench.UIEvents;
import org.eclipse.e4.ui.workbench.modeling.EModelService;
import org.eclipse.e4.ui.workbench.modeling.EPartService;
import org.eclipse.e4.ui.workbench.modeling.ESelectionService;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.StyledText;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.swt.widgets.Spinner;
import org.eclipse.swt.widgets.Text;
import org.eclipse.swt.widgets.Widget;
import org.isophase.workbench.Sight;
import org.isophase.workbench.internal.actions.DropinActions;
import org.isophase.workbench.internal.actions.JobActions;
import org.isophase.workbench.internal.actions.OpenActions;
import org.isophase.workbench.internal.actions.Recent;
import org.isophase.workbench.internal.state.Appearance;
import org.isophase.workbench.internal.state.Installed;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.widgets.Widgets;

/**
 * Joins the application model to the open work: handlers, the state of menus, and the selection.
 */
public final class Commands {
  /** The binding context of the single keys. */
  private static final String NOT_TYPING = Handlers.PREFIX + "notTyping";

  private final MApplication application;
  private final MWindow window;
  private final OpenWork work;
  private final Tasks tasks;
  private final Installed installed;

  private final EModelService model;
  private final SideViews sideViews;
  private final Map<String, Handler> handlers;
  private final Map<String, List<String>> listed = new HashMap<>();
  private Optional<Sight> selected = Optional.empty();
  private boolean singleKeys;

  private record Entry(String label, Runnable action) {}

  /** Puts the window's commands to work. Two of them are the caller's. */
  public Commands(
      MApplication application,
      OpenWork work,
      Tasks tasks,
      Installed installed,
      Appearance appearance,
      SideViews sideViews,
      Runnable quit,
      Runnable forgetLayout) {
    this.sideViews = sideViews;
    this.application = application;
    this.work = work;
    this.tasks = tasks;
    this.installed = installed;

    window = application.getChildren().getFirst();
    model = service(EModelService.class);
    Handlers table = new Handlers(work, tasks, installed, appearance);
    table.add("quit", () -> true, quit);
    table.add("forgetLayout", () -> true, forgetLayout);
    table.add("slicesAlone", () -> true, sideViews::toggle, sideViews::areHidden);
    handlers = table.byCommand();
    handlers.forEach(
        Objects.requireNonNull(application.getContext().get(EHandlerService.class))
            ::activateHandler);
    Shell shell = (Shell) window.getWidget();
    shell.getDisplay().addFilter(SWT.FocusIn, event -> focus(event.widget, shell));
    focus(shell, shell);
    work.changes().watch(shell, this::refresh);
  }

  private void showView(MPart part) {
    work.changes().make(sideViews::show);
    service(EPartService.class).showPart(part, EPartService.PartState.ACTIVATE);
  }

  private void focus(Widget widget, Shell shell) {
    boolean typing =
        widget instanceof Text text && text.getEditable()
            || widget instanceof Spinner
            || widget instanceof StyledText
            || widget instanceof Combo combo && (combo.getStyle() & SWT.READ_ONLY) == 0;
    boolean wanted = widget instanceof Control control && control.getShell() == shell && !typing;
    // Eclipse counts the activations.
    if (wanted && !singleKeys) {
      service(EContextService.class).activateContext(NOT_TYPING);
    } else if (!wanted && singleKeys) {
      service(EContextService.class).deactivateContext(NOT_TYPING);
    }
    singleKeys = wanted;
  }

  private void refresh() {
    sideViews.refresh();
    int everywhere = EModelService.ANYWHERE | EModelService.IN_MAIN_MENU;
    for (MHandledItem item :
        model.findElements(window, null, MHandledItem.class, null, everywhere)) {
      if (item.getCommand() instanceof MCommand command
          && handlers.get(command.getElementId()) instanceof Handler handler) {
        boolean checked = handler.checked().getAsBoolean();
        if (item.isSelected() != checked) {
          item.setSelected(checked);
        }
      }
    }
    service(IEventBroker.class)
        .send(UIEvents.REQUEST_ENABLEMENT_UPDATE_TOPIC, UIEvents.ALL_ELEMENT_ID);
    refreshListings();
    Sight sight = work.sight();
    if (!selected.equals(Optional.of(sight))) {
      selected = Optional.of(sight);
      service(ESelectionService.class).setSelection(sight);
      // The service passes a selection on only while some part is active.
      window.getContext().set(IServiceConstants.ACTIVE_SELECTION, sight);
    }
  }

  private void refreshListings() {
    list(
        "recent",
        Recent.entries(),
        files ->
            new Entry(
                files.stream().map(Path::toString).collect(Collectors.joining("  and  ")),
                () -> new OpenActions(work, tasks, installed).open(files)));
    // While a bundle is being installed, its services have not been inspected yet.
    if (!tasks.isBusy()) {
      list(
          "jobs",
          installed.jobs(),
          job ->
              new Entry(
                  job.description().title() + "…",
                  () ->
                      installed
                          .job(job.description().id())
                          .ifPresent(new JobActions(work, tasks, installed)::ask)));
      list(
          "dropins",
          installed.dropins().installed(),
          dropin ->
              new Entry(dropin.name(), () -> new DropinActions(tasks, installed).remove(dropin)));
    }
    List<MPart> views =
        model.findElements(application, null, MPart.class).stream()
            .filter(part -> part.getLabel() != null)
            .toList();
    list("views", views, part -> new Entry(part.getLocalizedLabel(), () -> showView(part)));
  }

  /** Keeps our entries of a menu in step with a list, and leaves those of drop-ins alone. */
  private <T> void list(String name, List<T> things, Function<T, Entry> describe) {
    List<Entry> entries = things.stream().map(describe).toList();
    List<String> labels = entries.stream().map(Entry::label).toList();
    if (labels.equals(listed.put(name, labels))) {
      return;
    }
    MMenu menu =
        model
            .findElements(
                window,
                Handlers.PREFIX + "menu." + name,
                MMenu.class,
                null,
                EModelService.IN_MAIN_MENU)
            .getFirst();
    for (MMenuElement old : List.copyOf(menu.getChildren())) {
      if (old instanceof MDirectMenuItem item && item.getObject() instanceof Handler) {
        menu.getChildren().remove(old);
      }
    }
    for (Entry entry : entries.reversed()) {
      MDirectMenuItem item = model.createModelElement(MDirectMenuItem.class);
      item.setLabel(Widgets.plain(entry.label));
      item.setObject(new Handler(() -> true, entry.action, () -> false));
      item.getPersistedState().put(IWorkbench.PERSIST_STATE, "false");
      menu.getChildren().addFirst(item);
    }
  }

  private <S> S service(Class<S> type) {
    return Objects.requireNonNull(window.getContext().get(type));
  }
}
