<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/skerry/Skerry/models">
    <file>conservative.model</file>
    <file>consumer-impulsive.model</file>
    <file>index</file>
    <file>predator-impulsive.model</file>
  </gresource>
</gresources>
