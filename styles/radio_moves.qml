<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="categorizedSymbol" attr="if(verdict = 'pass_by_calc', 'pass', verdict)">
    <categories>
      <category value="pass" symbol="0" label="New place, which passes" render="true"/>
      <category value="unchecked" symbol="1" label="New place, unchecked" render="true"/>
      <category value="fail" symbol="2" label="No place found" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="marker">
        <layer class="GeometryGenerator">
          <prop k="SymbolType" v="Line"/>
          <prop k="geometryModifier" v="make_line(transform(make_point(from_lon, from_lat), 'EPSG:4326', layer_property(@layer, 'crs')), $geometry)"/>
          <symbol name="@0@0" type="line">
            <layer class="SimpleLine">
              <prop k="line_color" v="35,35,35,255"/>
              <prop k="line_width" v="0.35"/>
            </layer>
            <layer class="MarkerLine">
              <prop k="placement" v="firstvertex"/>
              <prop k="rotate" v="0"/>
              <symbol name="@@0@0@1" type="marker">
                <layer class="SimpleMarker">
                  <prop k="name" v="triangle"/>
                  <prop k="color" v="213,94,0,255"/>
                  <prop k="outline_color" v="35,35,35,255"/>
                  <prop k="size" v="2.6"/>
                </layer>
              </symbol>
            </layer>
          </symbol>
        </layer>
        <layer class="SimpleMarker">
          <prop k="name" v="star"/>
          <prop k="color" v="0,114,178,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.25"/>
          <prop k="size" v="4"/>
        </layer>
      </symbol>
      <symbol name="1" type="marker">
        <layer class="GeometryGenerator">
          <prop k="SymbolType" v="Line"/>
          <prop k="geometryModifier" v="make_line(transform(make_point(from_lon, from_lat), 'EPSG:4326', layer_property(@layer, 'crs')), $geometry)"/>
          <symbol name="@1@0" type="line">
            <layer class="SimpleLine">
              <prop k="line_color" v="35,35,35,255"/>
              <prop k="line_width" v="0.35"/>
            </layer>
            <layer class="MarkerLine">
              <prop k="placement" v="firstvertex"/>
              <prop k="rotate" v="0"/>
              <symbol name="@@1@0@1" type="marker">
                <layer class="SimpleMarker">
                  <prop k="name" v="triangle"/>
                  <prop k="color" v="213,94,0,255"/>
                  <prop k="outline_color" v="35,35,35,255"/>
                  <prop k="size" v="2.6"/>
                </layer>
              </symbol>
            </layer>
          </symbol>
        </layer>
        <layer class="SimpleMarker">
          <prop k="name" v="diamond"/>
          <prop k="color" v="240,228,66,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.25"/>
          <prop k="size" v="4"/>
        </layer>
      </symbol>
      <symbol name="2" type="marker">
        <layer class="SimpleMarker">
          <prop k="name" v="triangle"/>
          <prop k="color" v="213,94,0,255"/>
          <prop k="outline_color" v="35,35,35,255"/>
          <prop k="outline_width" v="0.25"/>
          <prop k="size" v="4"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="concat(station, ' → ' || round(moved_m) || ' m')" isExpression="1"
                  fontFamily="Noto Sans CJK SC" fontSize="9" fontWeight="50" textColor="25,25,25,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="6" dist="2.5" priority="8"/>
      <rendering drawLabels="1" obstacle="1"/>
    </settings>
  </labeling>
</qgis>
