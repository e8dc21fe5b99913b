<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef>
  <define-fault-tree name="cooling">
    <define-gate name="no-cooling">
      <or>
        <basic-event name="tank"/>
        <gate name="no-flow"/>
        <gate name="no-signal"/>
      </or>
    </define-gate>
    <define-gate name="no-flow">
      <and>
        <basic-event name="pump-A"/>
        <or>
          <basic-event name="pump-B"/>
          <house-event name="B-in-maintenance"/>
        </or>
      </and>
    </define-gate>
    <define-gate name="no-signal">
      <atleast min="2">
        <basic-event name="sensor-1"/>
        <basic-event name="sensor-2"/>
        <basic-event name="sensor-3"/>
      </atleast>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-house-event name="B-in-maintenance"><constant value="false"/></define-house-event>
    <define-parameter name="sensor"><float value="0.02"/></define-parameter>
    <define-basic-event name="tank"><float value="1e-4"/></define-basic-event>
    <define-basic-event name="pump-A"><float value="0.03"/></define-basic-event>
    <define-basic-event name="pump-B"><float value="0.05"/></define-basic-event>
    <define-basic-event name="sensor-1"><parameter name="sensor"/></define-basic-event>
    <define-basic-event name="sensor-2"><parameter name="sensor"/></define-basic-event>
    <define-basic-event name="sensor-3"><parameter name="sensor"/></define-basic-event>
  </model-data>
</opsa-mef>
