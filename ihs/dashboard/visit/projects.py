"""A visitor's work as a project, and back."""

from ihs.dashboard.visit.draft import current_scenario, load_scenario
from ihs.dashboard.visit.settings import apply_settings, current_settings
from ihs.dashboard.visit.shop_work import Keeping
from ihs.dashboard.visit.workspace import Workspace
from ihs.studies.project import Project


def current_project(workspace: Workspace) -> Project:
    work = workspace.work
    return Project(
        workspace.source,
        current_settings(workspace.instance),
        list(work.runs),
        work.shown,
        current_scenario(workspace),
        list(work.answers),
    )


def restore(workspace: Workspace, project: Project) -> None:
    """What the browser has kept of the same shop stays there, beside this."""
    workspace.switch_to(project.source)
    workspace.work.keeping = Keeping()
    take_work(workspace, project)


def take_work(workspace: Workspace, project: Project) -> None:
    work = workspace.work
    work.runs, work.shown, work.answers = list(project.runs), project.shown, list(project.answers)
    work.remedies.clear()
    if (recipe := project.source.reading.recipe) and recipe not in workspace.recipes:
        workspace.recipes.append(recipe)
    apply_settings({"goal": None, **project.settings})
    load_scenario(workspace, project.draft)
