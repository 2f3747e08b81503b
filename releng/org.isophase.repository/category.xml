<?xml version="1.0" encoding="UTF-8"?>
<site>
  <category-def name="isophase" label="Isophase"/>
  <feature id="org.isophase.feature.core"><category name="isophase"/></feature>
  <feature id="org.isophase.feature.methods"><category name="isophase"/></feature>
  <feature id="org.isophase.feature.formats"><category name="isophase"/></feature>
  <feature id="org.isophase.feature.workbench"><category name="isophase"/></feature>
  <bundle id="org.isophase.testkit"><category name="isophase"/></bundle>
</site>
