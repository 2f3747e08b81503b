<?xml version="1.0" encoding="UTF-8"?>
<feature id="org.isophase.feature.formats" label="Isophase formats" version="0.1.0.qualifier">
  <plugin id="org.isophase.format.nifti" version="0.0.0"/>
  <plugin id="org.isophase.format.nrrd" version="0.0.0"/>
  <plugin id="org.isophase.format.metaimage" version="0.0.0"/>
  <plugin id="org.isophase.format.mgh" version="0.0.0"/>
  <plugin id="org.isophase.format.tiff" version="0.0.0"/>
  <plugin id="org.isophase.format.zarr" version="0.0.0"/>
  <plugin id="org.isophase.format.dicom" version="0.0.0"/>
  <plugin id="org.isophase.format.jpeg" version="0.0.0"/>
  <plugin id="org.isophase.format.png" version="0.0.0"/>
  <plugin id="org.isophase.format.transform" version="0.0.0"/>
  <plugin id="org.isophase.format.points" version="0.0.0"/>
  <plugin id="org.isophase.format.annotation" version="0.0.0"/>
  <plugin id="org.isophase.format.surface" version="0.0.0"/>
</feature>
