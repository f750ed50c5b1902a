<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: GPL-3.0-or-later -->
<gresources>
  <gresource prefix="/org/roadwright/Roadwright/ui">
    <file preprocess="xml-stripblanks">checks-panel.ui</file>
    <file preprocess="xml-stripblanks">dialogs.ui</file>
    <file preprocess="xml-stripblanks">field-row.ui</file>
    <file preprocess="xml-stripblanks">frames-form.ui</file>
    <file preprocess="xml-stripblanks">frames-window.ui</file>
    <file preprocess="xml-stripblanks">job-options.ui</file>
    <file preprocess="xml-stripblanks">layer-row.ui</file>
    <file preprocess="xml-stripblanks">layers-panel.ui</file>
    <file preprocess="xml-stripblanks">recent-row.ui</file>
    <file preprocess="xml-stripblanks">review-panel.ui</file>
    <file preprocess="xml-stripblanks">road-panel.ui</file>
    <file preprocess="xml-stripblanks">search.ui</file>
    <file preprocess="xml-stripblanks">status-bar.ui</file>
    <file preprocess="xml-stripblanks">table-panel.ui</file>
    <file preprocess="xml-stripblanks">train-window.ui</file>
    <file preprocess="xml-stripblanks">video-window.ui</file>
    <file preprocess="xml-stripblanks">window.ui</file>
    <file preprocess="xml-stripblanks">work-bar.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
