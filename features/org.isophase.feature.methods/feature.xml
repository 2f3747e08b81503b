<?xml version="1.0" encoding="UTF-8"?>
<feature id="org.isophase.feature.methods" label="Isophase methods" version="0.1.0.qualifier">
  <plugin id="org.isophase.method.hosvd" version="0.0.0"/>
  <plugin id="org.isophase.method.axes" version="0.0.0"/>
  <plugin id="org.isophase.method.cpcm" version="0.0.0"/>
  <plugin id="org.isophase.method.intensity" version="0.0.0"/>
  <plugin id="org.isophase.method.landmarks" version="0.0.0"/>
  <plugin id="org.isophase.method.slice" version="0.0.0"/>
  <plugin id="org.isophase.method.auto" version="0.0.0"/>
  <plugin id="org.isophase.method.dtcwt" version="0.0.0"/>
</feature>
