<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="skerry">
  <!-- The values are those of AdwColorScheme. -->
  <enum id="app.skerry.Skerry.Style">
    <value nick="system" value="0"/>
    <value nick="light" value="1"/>
    <value nick="dark" value="4"/>
  </enum>
  <schema id="app.skerry.Skerry" path="/app/skerry/Skerry/">
    <key name="style" enum="app.skerry.Skerry.Style">
      <default>"system"</default>
      <summary>Light or dark style, or the desktop's</summary>
    </key>
    <key name="width" type="i">
      <default>1200</default>
      <summary>Width of the window</summary>
    </key>
    <key name="height" type="i">
      <default>820</default>
      <summary>Height of the window</summary>
    </key>
    <key name="maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximized</summary>
    </key>
    <key name="recent-files" type="as">
      <default>[]</default>
      <summary>URIs of the files last opened or saved, newest first</summary>
    </key>
  </schema>
</schemalist>
