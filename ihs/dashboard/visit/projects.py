"""A visitor's work as a project, and back."""

from ihs.dashboard.visit.draft import current_scenario, load_scenario
from ihs.dashboard.visit.settings import apply_settings, current_settings
from ihs.dashboard.visit.state import State
from ihs.dashboard.visit.workspace import Workspace
from ihs.model.errors import counted
from ihs.studies.project import Project


def current_project(workspace: Workspace) -> Project:
    settings, draft = current_settings(workspace.instance), current_scenario(workspace)
    return with_work(Project(workspace.source, settings, [], None, draft, []), workspace.state)


def with_work(project: Project, state: State) -> Project:
    """The project's settings and draft, which live in widgets, with all the rest from a state."""
    return project._replace(
        source=state.source,
        runs=list(state.runs),
        shown=state.shown,
        answers=list(state.answers),
        outdated=state.outdated,
    )


def restore(workspace: Workspace, project: Project, family: str | None = None) -> None:
    """Open a project, in one step. `family` is that of a version which the browser has kept."""
    with workspace.opening(project.source):
        kept = workspace.work.open_project(project, family)
        apply_settings({"goal": None, **project.settings})
        load_scenario(workspace, project.draft)
    if kept:
        workspace.account = (
            f"The project is open. What if also lists {counted(kept, 'scenario')} of yours that "
            "it did not hold.",
            project.shown.result if project.shown else None,
        )
    if (recipe := project.source.reading.recipe) and recipe not in workspace.recipes:
        workspace.recipes = [*workspace.recipes, recipe]
