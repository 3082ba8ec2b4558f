"""One self-contained HTML page from the outputs of the report notebook.

nbconvert's pages load scripts from the web. This one has no script, and its policy forbids any.
"""

import html

from nbformat import NotebookNode

_HEAD = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff;
       max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }}
h1, p {{ overflow-wrap: anywhere; }}
h1 {{ font-size: 1.6rem; }}
h2 {{ margin-top: 2.2rem; border-bottom: 1px solid #ccc; break-after: avoid; }}
img {{ display: block; max-width: 100%; margin-top: 1.2rem; }}
.caption, .notes {{ font-size: 0.88rem; color: #444; }}
.warning {{ border-left: 4px solid #d55e00; background: #fdf1e7; padding: 0.1rem 1rem; }}
.table {{ overflow-x: auto; margin: 1rem 0; }}
table {{ border-collapse: collapse; font-size: 0.85rem; font-variant-numeric: tabular-nums; }}
th, td {{ padding: 0.15rem 0.6rem; text-align: left; border-bottom: 1px solid #e2e2e2; }}
</style>
</head>
<body>
"""


def shown(notebook: NotebookNode) -> list[dict[str, str]]:
    """What each output holds, by media type. Code and its commentary stay in the notebook."""
    return [out.data for cell in notebook.cells for out in cell.get("outputs", []) if "data" in out]


def page(notebook: NotebookNode) -> str:
    outputs = shown(notebook)
    parts = [_HEAD.format(title=html.escape(outputs[0]["text/plain"]))]
    for data in outputs:
        if "image/png" in data:
            source = f"data:image/png;base64,{data['image/png'].strip()}"
            parts.append(f'<img alt="{html.escape(data["text/plain"])}" src="{source}">')
        else:
            parts.append(data["text/html"])
    return "\n".join([*parts, "</body>", "</html>", ""])
