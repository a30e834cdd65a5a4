"""Pay by link: a page for one bill, or for all that are overdue, that needs no sign-in."""
