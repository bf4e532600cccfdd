"""Fill an HTML template, so that users' text stays text."""

import jinja2


def render_page(package: str, template: str, /, **values: object) -> str:
    """Render a template from a package's `templates` folder."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(package),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template).render(values)
