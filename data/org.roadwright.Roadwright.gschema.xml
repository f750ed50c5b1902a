<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: GPL-3.0-or-later -->
<schemalist gettext-domain="roadwright">
  <schema id="org.roadwright.Roadwright" path="/org/roadwright/Roadwright/">
    <key name="window-size" type="(ii)">
      <default>(1280, 720)</default>
      <summary>The window’s width and height</summary>
    </key>
    <key name="maximized" type="b">
      <default>true</default>
      <summary>Whether the window fills the screen</summary>
    </key>
    <key name="dark" type="b">
      <default>false</default>
      <summary>Whether to use the dark theme</summary>
    </key>
    <key name="recent-projects" type="as">
      <default>[]</default>
      <summary>The projects opened last, as URIs</summary>
    </key>
  </schema>
</schemalist>
