"""Reports and charts from the JSON of graypath bench."""
