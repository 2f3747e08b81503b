<?xml version="1.0" encoding="UTF-8"?>
<feature id="org.isophase.feature.core" label="Isophase core" version="0.1.0.qualifier">
  <plugin id="org.eclipse.osgi" version="0.0.0"/>
  <plugin id="org.apache.felix.scr" version="0.0.0"/>
  <plugin id="org.isophase.tensor" version="0.0.0"/>
  <plugin id="org.isophase.fft" version="0.0.0"/>
  <plugin id="org.isophase.wavelet" version="0.0.0"/>
  <plugin id="org.isophase.image" version="0.0.0"/>
  <plugin id="org.isophase.api" version="0.0.0"/>
  <plugin id="org.isophase.io" version="0.0.0"/>
  <plugin id="org.isophase.registration" version="0.0.0"/>
  <plugin id="org.isophase.verdict" version="0.0.0"/>
  <plugin id="org.isophase.report" version="0.0.0"/>
  <plugin id="org.isophase.engine" version="0.0.0"/>
  <plugin id="org.isophase.results" version="0.0.0"/>
  <plugin id="org.isophase.job.register" version="0.0.0"/>
  <plugin id="org.isophase.job.apply" version="0.0.0"/>
  <plugin id="org.isophase.job.stabilize" version="0.0.0"/>
  <plugin id="org.isophase.job.fuse" version="0.0.0"/>
  <plugin id="org.isophase.job.stitch" version="0.0.0"/>
  <plugin id="org.isophase.job.label" version="0.0.0"/>
  <plugin id="org.isophase.job.template" version="0.0.0"/>
  <plugin id="org.isophase.job.evaluate" version="0.0.0"/>
  <plugin id="org.isophase.job.batch" version="0.0.0"/>
  <plugin id="org.isophase.dropins" version="0.0.0"/>
  <plugin id="org.isophase.cli" version="0.0.0"/>
  <plugin id="org.isophase.launcher" version="0.0.0"/>
</feature>
