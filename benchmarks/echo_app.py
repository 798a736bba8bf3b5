"""The baseline for a click: a stock st_folium page that only echoes it."""

import folium
import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit_folium import st_folium
from xstatic.pkg import leaflet

served = declare_component("leaflet", path=leaflet.BASE_DIR)  # the one change: no CDN, so it runs offline
blank = folium.Map((-14, -54), zoom_start=4, tiles=None)
blank.default_js = [("leaflet", f"../{served.name}/leaflet.js")]
blank.default_css = [("leaflet", f"../{served.name}/leaflet.css")]
clicked = st_folium(blank, height=560, width=780, returned_objects=["last_clicked"])
st.metric("Click", str(clicked["last_clicked"]))
