<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/roadwright/Roadwright">
    <file>starter.model</file>
    <file>starter-grey.model</file>
  </gresource>
</gresources>
