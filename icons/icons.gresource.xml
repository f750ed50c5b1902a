<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: GPL-3.0-or-later -->
<gresources>
  <gresource prefix="/org/roadwright/Roadwright/icons">
    <file>scalable/actions/rw-extract-symbolic.svg</file>
    <file>scalable/actions/rw-line-symbolic.svg</file>
    <file>scalable/actions/rw-measure-symbolic.svg</file>
    <file>scalable/actions/rw-move-symbolic.svg</file>
    <file>scalable/actions/rw-parallel-symbolic.svg</file>
    <file>scalable/actions/rw-reshape-symbolic.svg</file>
    <file>scalable/actions/rw-revise-symbolic.svg</file>
    <file>scalable/actions/rw-select-symbolic.svg</file>
    <file>scalable/actions/rw-snake-symbolic.svg</file>
    <file>scalable/actions/rw-track-symbolic.svg</file>
    <file>scalable/actions/rw-wire-symbolic.svg</file>
    <file>scalable/apps/org.roadwright.Roadwright.svg</file>
  </gresource>
</gresources>
