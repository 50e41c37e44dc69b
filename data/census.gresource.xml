<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/skerry/Skerry/census">
    <file>lynx.csv</file>
  </gresource>
</gresources>
