"""The statements that banks' websites give as CSV or workbooks. Each bank has its own headings and wording."""
