"""The readers of files: XML, JSON, delimited text and workbooks."""
