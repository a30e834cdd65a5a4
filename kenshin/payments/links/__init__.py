"""Pay by link: a page for one bill that needs no sign-in."""
