from kenshin.console.compliance import pages, previews, warnings  # noqa: F401
from kenshin.console.registry import Section, action, nav
from kenshin.contracts.models import Contract

for _order, _page, _name, _icon in [
    (5, pages.TopicsPage, "compliance", "fact_check"),
    (80, previews.FindPage, "notice_preview_find", "preview"),
]:
    nav(Section.NOTICES, _page.title, f"admin:{_name}", icon=_icon, permission=_page.permission, order=_order)

action(Contract, previews.PreviewPage.title, "admin:notice_preview", icon="preview", permission=pages.SEE, order=95)
