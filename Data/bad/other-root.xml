<?xml version="1.0"?>
<VTKFile type="PolyData"/>
